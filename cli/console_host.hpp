#pragma once

#include "cli/console.hpp"
#include "cli/progress_line.hpp"
#include "requests/host.hpp"

namespace proxcheck::cli {

/// Serves a request with the standard streams, signals and child processes.
class ConsoleHost final : public requests::Host {
 public:
  explicit ConsoleHost(bool as_json) : as_json_(as_json) {}

  void notice(const std::string& message) override;
  void stage(std::string_view name) noexcept override { line_.begin(name); }
  void progress(std::uint64_t done, std::uint64_t total) override { line_.update(done, total); }
  const std::atomic<bool>& stop_flag() override;
  void show(const requests::Result& result) override;
  void undisturbed(const std::function<void()>& change) override;
  [[nodiscard]] std::vector<requests::FileUse> own_files() const override;
  Transcript question_program(const std::vector<std::string>& command,
                              const std::vector<ReferenceVector>& suite,
                              std::chrono::duration<double> patience) override;

 private:
  void present(const Document& document) const;
  void present(const requests::Listing& listing) const;
  void present(const requests::Trajectory& trajectory);
  void present(const requests::Unanswered& unanswered);

  bool as_json_;
  ProgressLine line_;
};

}  // namespace proxcheck::cli
