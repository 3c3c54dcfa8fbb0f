#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sys/types.h>

namespace proxcheck::cli {

/// An open file descriptor, or none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  void close();

 private:
  int number_;
};

/// Somebody's program, run without a shell. No call blocks on it, however it behaves, and the
/// destructor ends it together with every process that it started.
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

  /// Feeds it and drains it until some standard output comes, or for `wait` at most.
  std::string read(std::chrono::milliseconds wait);

  [[nodiscard]] bool has_closed_output() const { return !output_.is_open(); }
  [[nodiscard]] std::optional<Ending> ending() const;

  /// The last few kilobytes of its standard error.
  [[nodiscard]] const std::string& error_tail() const { return error_tail_; }

 private:
  void feed();
  void end_all() const;

  pid_t pid_ = -1;
  std::vector<pid_t> earlier_children_;  ///< a shell may have left us some, which are not ours
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  std::string to_write_;
  std::size_t written_ = 0;
  std::string error_tail_;
};

}  // namespace proxcheck::cli
