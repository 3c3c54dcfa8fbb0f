#include "cli/progress_line.hpp"

#include <algorithm>
#include <cstdio>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

namespace proxcheck::cli {

ProgressLine::ProgressLine() {
  if (isatty(STDERR_FILENO) != 0) painter_ = std::thread([this] { keep_drawing(); });
}

ProgressLine::~ProgressLine() {
  {
    const auto hidden = hide();
    over_ = true;
  }
  wake_.notify_one();
  if (painter_.joinable()) painter_.join();
}

void ProgressLine::begin(std::string_view stage) {
  const std::scoped_lock lock(mutex_);
  stage_ = stage;
  update(0, 0);
}

void ProgressLine::update(std::uint64_t done, std::uint64_t total) {
  done_.store(done, std::memory_order_relaxed);
  total_.store(total, std::memory_order_relaxed);
}

std::unique_lock<std::recursive_mutex> ProgressLine::hide() {
  std::unique_lock lock(mutex_);
  if (std::exchange(visible_, false)) std::fputs("\r\x1b[K", stderr);
  return lock;
}

void ProgressLine::keep_drawing() {
  constexpr std::chrono::milliseconds kQuiet(500);
  constexpr std::chrono::milliseconds kTick(200);
  std::unique_lock lock(mutex_);
  for (auto wait = kQuiet; !wake_.wait_for(lock, wait, [this] { return over_; }); wait = kTick) {
    draw();
  }
}

void ProgressLine::draw() {
  constexpr std::size_t kWidth = 30;
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - started_);
  std::string line =
      fmt::format("\r{:3} s  {}", seconds.count(), stage_.empty() ? "working" : stage_);
  if (const auto total = static_cast<double>(total_); total > 0) {
    const double share = std::min(1.0, static_cast<double>(done_) / total);
    const std::string bar(static_cast<std::size_t>(kWidth * share), '#');
    line += fmt::format(" [{:.<{}}] {:3}%", bar, kWidth, static_cast<int>(100 * share));
  }
  visible_ = true;
  std::fputs((line + "\x1b[K").c_str(), stderr);
}

}  // namespace proxcheck::cli
