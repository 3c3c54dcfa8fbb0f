#pragma once

#include <atomic>
#include <utility>

namespace proxcheck {

/// The caller gave up on the work. It is no std::exception, so that nothing takes it for a result.
struct Interrupted {};

/// While it lives, long work on this thread throws Interrupted soon after the flag is set.
class InterruptionScope {
 public:
  explicit InterruptionScope(const std::atomic<bool>& flag)
      : outer_(std::exchange(watched_, &flag)) {}
  InterruptionScope(const InterruptionScope&) = delete;
  InterruptionScope& operator=(const InterruptionScope&) = delete;
  ~InterruptionScope() { watched_ = outer_; }

  /// For long loops to call now and then.
  static void check() {
    if (watched_ != nullptr && *watched_) throw Interrupted{};
  }

 private:
  static inline thread_local const std::atomic<bool>* watched_ = nullptr;
  const std::atomic<bool>* outer_;
};

}  // namespace proxcheck
