#pragma once

#include <atomic>
#include <csignal>
#include <utility>
#include <vector>

namespace proxcheck::cli {

/// Makes a closed pipe and a file over its size limit into failed writes, like a full disk.
void set_up_signals();

/// From now on Ctrl-C, SIGTERM and SIGHUP set this flag, and a second one ends the program.
const std::atomic<bool>& interruption();

/// While this lives, a signal that asks the program to end waits, whichever thread it comes to.
class SignalsDeferred {
 public:
  SignalsDeferred();
  SignalsDeferred(const SignalsDeferred&) = delete;
  SignalsDeferred& operator=(const SignalsDeferred&) = delete;
  ~SignalsDeferred();

 private:
  std::vector<std::pair<int, void (*)(int)>> handlers_;
};

}  // namespace proxcheck::cli
