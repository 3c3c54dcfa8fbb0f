#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace proxcheck::cli {

/// One line on standard error, if that is a terminal and the work takes more than a moment. It has
/// a thread of its own, so its clock runs even while the work reports nothing.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void begin(std::string_view stage);
  void update(std::uint64_t done, std::uint64_t total);

  /// Wipes the line, and keeps it away for as long as the result is held.
  [[nodiscard]] std::unique_lock<std::recursive_mutex> hide();

 private:
  using Clock = std::chrono::steady_clock;

  void keep_drawing();
  void draw();

  Clock::time_point started_ = Clock::now();
  std::atomic<std::uint64_t> done_{0};
  std::atomic<std::uint64_t> total_{0};
  std::recursive_mutex mutex_;
  std::condition_variable_any wake_;
  std::string stage_;
  bool visible_ = false;
  bool over_ = false;
  std::thread painter_;
};

}  // namespace proxcheck::cli
