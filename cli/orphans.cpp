#include "cli/orphans.hpp"

#ifdef __linux__

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include <sys/prctl.h>
#include <sys/wait.h>

namespace proxcheck::cli {
namespace {

std::vector<pid_t> own_children() {
  std::vector<pid_t> children;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    const auto pid = static_cast<pid_t>(std::strtol(entry->path().filename().c_str(), nullptr, 10));
    siginfo_t info{};
    // This fails for any process but a child.
    if (pid > 0 && waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) == 0) {
      children.push_back(pid);
    }
  }
  return children;
}

/// False for a process that we may not signal, such as one run through sudo.
bool kill_and_reap(pid_t child) {
  if (kill(child, SIGKILL) != 0) return false;
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  return true;
}

}  // namespace

OrphanReaper::OrphanReaper() : earlier_children_(own_children()) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);  // orphans then become our children
}

OrphanReaper::~OrphanReaper() {
  for (bool found = true; found;) {
    found = false;
    for (const pid_t orphan : own_children()) {
      if (std::ranges::count(earlier_children_, orphan) == 0) found |= kill_and_reap(orphan);
    }
  }
}

}  // namespace proxcheck::cli

#else

proxcheck::cli::OrphanReaper::OrphanReaper() = default;
proxcheck::cli::OrphanReaper::~OrphanReaper() = default;

#endif
