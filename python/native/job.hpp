#pragma once

#include <atomic>
#include <cfenv>
#include <clocale>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "python/native/memory_watch.hpp"
#include "python/native/object.hpp"
#include "requests/host.hpp"
#include "src/interruption.hpp"

namespace proxcheck::python {

/// The host of one request. One thread does the work, and another may watch it and stop it.
class Job final : public requests::Host {
 public:
  void notice(const std::string& message) override {
    const std::scoped_lock lock(mutex_);
    notices_.push_back(message);
  }

  void stage(std::string_view /*name*/) noexcept override {
    const std::scoped_lock lock(mutex_);
    progress_ = {};
  }

  void progress(std::uint64_t done, std::uint64_t total) override {
    InterruptionScope::check();
    const std::scoped_lock lock(mutex_);
    progress_ = {done, total};
  }

  const std::atomic<bool>& stop_flag() override { return stopped_; }

  /// Once the caller has gone on, no file changes. A change that has begun is finished first.
  void undisturbed(const std::function<void()>& change) override {
    const std::scoped_lock lock(changing_files_);
    if (stopped_) throw Interrupted{};
    change();
  }

  void stop() {
    const std::scoped_lock lock(changing_files_);
    stopped_ = true;
  }

  /// How much is done, of how much, and the notices so far.
  Object state() {
    std::unique_lock lock(mutex_);
    const auto [done, total] = progress_;
    const std::vector<std::string> notices = notices_;
    lock.unlock();  // making an object may give the GIL to another watcher
    std::vector<Object> lines;
    lines.reserve(notices.size());
    for (const std::string& line : notices) lines.push_back(text_of(line));
    return tuple_of(count_of(done), count_of(total), list_of(lines));
  }

  /// The result of `work`, done without the GIL.
  template <class Work>
  auto run(Work work) {
    const AsAProgram surroundings;
    const InterruptionScope scope(stopped_);
    return MemoryWatch(stopped_).run(work);
  }

 private:
  /// Gives up the GIL. Other modules may have set a locale with a decimal comma, or made the
  /// processor flush small numbers to 0, so the thread gets what a fresh program has.
  class AsAProgram {
   public:
    AsAProgram() {
      std::fegetenv(&floating_point_);
      std::fesetenv(FE_DFL_ENV);
    }
    AsAProgram(const AsAProgram&) = delete;
    AsAProgram& operator=(const AsAProgram&) = delete;
    ~AsAProgram() {
      std::fesetenv(&floating_point_);
      uselocale(locale_);
      PyEval_RestoreThread(thread_);
    }

   private:
    static locale_t plain_locale() {
      static auto* const kPlain = newlocale(LC_ALL_MASK, "C", nullptr);
      return kPlain;
    }

    PyThreadState* thread_ = PyEval_SaveThread();
    locale_t locale_ = uselocale(plain_locale());
    std::fenv_t floating_point_{};
  };

  std::atomic<bool> stopped_{false};
  std::mutex changing_files_;
  std::mutex mutex_;
  std::pair<std::uint64_t, std::uint64_t> progress_{};
  std::vector<std::string> notices_;
};

template <>
inline constexpr const char* kHandleName<std::unique_ptr<Job>> = "proxcheck.Job";

inline Job& job_in(const Object& handle) { return *held_in<std::unique_ptr<Job>>(handle); }

}  // namespace proxcheck::python
