#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace proxcheck {

/// Somebody's program, run without a shell and without a terminal. No call blocks on it, however it
/// behaves. Its process group ends with this object, or with this process, however that ends.
class ChildProcess {
 public:
  struct Ending {
    bool is_clean;
    std::string description;  ///< "exited with code 1"
  };

  /// `input` is its whole standard input. An InputError if it cannot be started.
  ChildProcess(const std::vector<std::string>& command, std::string input);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Feeds it and drains it until its standard output brings something or ends, or for `wait`.
  std::string read(std::chrono::milliseconds wait);

  [[nodiscard]] bool has_closed_output() const;
  [[nodiscard]] std::optional<Ending> ending();

  /// The last few kilobytes of its standard error.
  [[nodiscard]] const std::string& error_tail() const;

 private:
  struct Running;  // keeps Boost.Process out of other files
  std::unique_ptr<Running> running_;
};

}  // namespace proxcheck
