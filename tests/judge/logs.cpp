#include "tests/judge/logs.hpp"

#include <cstdlib>

#include <fmt/format.h>

#include "io/trace_reader.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/multiprecision/run.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck::test {

LoggedRun logged_run(const Instance& instance, std::string_view scalar, std::size_t steps,
                     std::uint64_t seed) {
  const MethodShape shape = scheme_named(*instance.run.method).shape();
  const auto run = start_run(
      scalar, {*instance.problem, shape.name, *instance.run.gamma, stated_start(instance, shape)});
  Sampler sampler = seeded_sampler(*instance.problem, shape, coin_probability(instance), seed);
  LoggedRun logged;
  for (std::size_t k = 0; k <= steps; ++k) {
    if (k > 0) run->step(logged.draws.emplace_back(sampler.next()));
    std::vector<double>& x = logged.iterates.emplace_back();
    for (const Rational& entry : run->x()) x.push_back(round_to<double>(entry));
  }
  return logged;
}

std::string log_text(const LoggedRun& run, const LogStyle& style) {
  std::string text = style.with_draws ? "k,index,coin" : "k";
  for (std::size_t j = 1; j <= run.iterates.front().size(); ++j) text += fmt::format(",x{}", j);
  for (std::size_t k = style.with_start ? 0 : 1; k < run.iterates.size(); ++k) {
    text += fmt::format("\n{}", k);
    if (style.with_draws) {
      text +=
          k == 0 ? ",," : fmt::format(",{},{:d}", run.draws[k - 1].sample, run.draws[k - 1].coin);
    }
    for (const double x : run.iterates[k]) {
      text += k % style.stride == 0 ? fmt::format(",{:.{}e}", x, style.digits - 1) : ",";
    }
  }
  return text;
}

CheckResult judged(const Instance& instance, const std::string& log) {
  const auto trace = open_trace(io::InputFile::of_bytes(log, "log"), instance.problem->dimension(),
                                {}, [](const std::string& /*notice*/) {});
  return judge_trace({instance}, *trace);
}

std::uint64_t campaign_size() {
  const char* const stated = std::getenv("PROXCHECK_RUNS");
  return stated == nullptr ? 1'000 : std::stoull(stated);
}

}  // namespace proxcheck::test
