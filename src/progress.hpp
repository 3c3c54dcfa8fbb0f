#pragma once

#include <cstdint>
#include <mutex>
#include <string_view>
#include <utility>

namespace proxcheck {

/// Hears how long work is getting on: from one thread at a time, but from any.
class ProgressListener {
 public:
  ProgressListener() = default;
  ProgressListener(const ProgressListener&) = delete;
  ProgressListener& operator=(const ProgressListener&) = delete;
  virtual ~ProgressListener() = default;

  /// A stage has begun, with nothing done. The name is empty when it has ended.
  virtual void stage(std::string_view /*name*/) noexcept {}
  virtual void progress(std::uint64_t /*done*/, std::uint64_t /*total*/) {}
};

/// While it lives, each Stage that begins on this thread reports to the listener, if there is one.
class ProgressScope {
 public:
  explicit ProgressScope(ProgressListener* listener) : outer_(std::exchange(current_, listener)) {}
  ProgressScope(const ProgressScope&) = delete;
  ProgressScope& operator=(const ProgressScope&) = delete;
  ~ProgressScope() { current_ = outer_; }

  [[nodiscard]] ProgressListener* outer() const { return outer_; }

 private:
  static inline thread_local ProgressListener* current_ = nullptr;
  ProgressListener* outer_;
};

/// A part of long work, such as "reading the data". Stages within it are silent, so a routine may
/// declare one without knowing who calls it. Any thread may report on it.
class Stage {
 public:
  /// `total` is how often `advance` will be called, or 0 if that is not known.
  explicit Stage(std::string_view name, std::uint64_t total = 0) : total_(total) {
    if (listener() != nullptr) listener()->stage(name);
  }
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage() {
    if (listener() != nullptr) listener()->stage({});
  }

  void advance() {
    if (listener() == nullptr) return;
    const std::scoped_lock lock(mutex_);
    listener()->progress(++done_, total_);
  }

  /// For work that keeps its own count.
  void report(std::uint64_t done, std::uint64_t total) {
    if (listener() == nullptr) return;
    const std::scoped_lock lock(mutex_);
    listener()->progress(done, total);
  }
  auto reporter() {
    return [this](std::uint64_t done, std::uint64_t total) { report(done, total); };
  }

 private:
  [[nodiscard]] ProgressListener* listener() const { return silence_.outer(); }

  ProgressScope silence_{nullptr};
  std::mutex mutex_;
  std::uint64_t done_ = 0;
  std::uint64_t total_;
};

}  // namespace proxcheck
