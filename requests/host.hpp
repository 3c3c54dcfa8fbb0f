#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/notice.hpp"
#include "judge/vectors/conformance.hpp"
#include "requests/result.hpp"
#include "src/progress.hpp"

namespace proxcheck::requests {

/// A file, and what it is to the user, such as "--junit" or "standard output".
struct FileUse {
  std::string role;
  std::filesystem::path path;
};

/// All that a request may ask of the program that makes it. As it is, it is silent and never stops.
class Host : public ProgressListener {
 public:
  /// One line about what was assumed or written.
  virtual void notice(const std::string& /*message*/) {}

  /// Asked for by work that can end early with what it has, which it does once the flag is set.
  virtual const std::atomic<bool>& stop_flag() { return never_; }

  /// The result, as soon as it is known: a file that then cannot be written does not lose it.
  virtual void show(const Result& /*result*/) {}

  /// Runs a short change to files, which would leave drafts behind if the process ended within it.
  virtual void undisturbed(const std::function<void()>& change) { change(); }

  /// What the host itself writes to, and no output may replace.
  [[nodiscard]] virtual std::vector<FileUse> own_files() const { return {}; }

  /// Starts a program and collects its answers, waiting at most `patience` for each.
  virtual Transcript question_program(const std::vector<std::string>& /*command*/,
                                      const std::vector<ReferenceVector>& /*suite*/,
                                      std::chrono::duration<double> /*patience*/) {
    throw InputError("COMMAND: no program can be started from here; give a function");
  }

  // For code below this layer, which takes a plain function.
  Notice notices() {
    return [this](const std::string& message) { notice(message); };
  }

 private:
  std::atomic<bool> never_{false};
};

}  // namespace proxcheck::requests
