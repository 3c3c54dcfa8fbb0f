#pragma once

#include <vector>

#include <sys/types.h>

namespace proxcheck::cli {

/// The destructor ends the processes started during its life that have left their process group, as
/// a daemon does. Only Linux can tell which those are; elsewhere it does nothing.
class OrphanReaper {
 public:
  OrphanReaper();
  OrphanReaper(const OrphanReaper&) = delete;
  OrphanReaper& operator=(const OrphanReaper&) = delete;
  ~OrphanReaper();

 private:
  std::vector<pid_t> earlier_children_;  ///< a shell may have left us some, which are not ours
};

}  // namespace proxcheck::cli
