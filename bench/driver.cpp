// proxcheck's side of the benchmark. compare.py describes the protocol.

#include <ctime>
#include <iostream>
#include <map>

#include "oracle/certificates/certificate.hpp"
#include "oracle/constants/enclosed_resolvent.hpp"
#include "oracle/constants/solution.hpp"
#include "oracle/expectation/expectation.hpp"
#include "oracle/runs/proven_run.hpp"
#include "properties/catalogue.hpp"
#include "properties/paper_saddle.hpp"
#include "reports/json.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/paths/many_paths.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck::bench {
namespace {

/// One row's settings. Every path starts from all ones.
struct Task {
  explicit Task(const Json& json)
      : method(json.at("method")),
        gamma(parse_number(json.at("gamma").get<std::string>())),
        p(parse_number(json.at("p").get<std::string>())),
        paths(json.at("paths")),
        warm_up(json.at("warm_up")),
        steps(json.at("steps")) {
    for (const Json& factor : json.at("factors")) {
      factors.push_back(parse_number(factor.get<std::string>()));
    }
  }

  [[nodiscard]] Sampler sampler(std::uint64_t path) const {
    return seeded_sampler(problem, scheme_named(method).shape(), p, path);
  }
  [[nodiscard]] RunRequest request() const { return {problem, method, gamma, start}; }
  [[nodiscard]] Setup setup() const {
    return {enclosed_sum(problem), &shipped_catalogue().subject.about(method).method, gamma, p};
  }

  Problem problem = paper_saddle(kPaperSaddleSeed);
  Start<ExactVector> start{ExactVector::Ones(problem.dimension())};
  std::string method;
  Rational gamma;
  Rational p;
  std::uint64_t paths;
  std::uint64_t warm_up;
  std::uint64_t steps;
  std::vector<Rational> factors;
};

template <class Work>
double cpu_seconds(const Work& work) {
  const std::clock_t before = std::clock();
  work();
  return static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
}

Json describe(const Task& task) {
  Json problem = instance_json(instance_of(task.problem));
  return {{"problem", problem}, {"instructions", fastest_instructions()}};
}

/// 2·index + coin, path after path.
Json list_draws(const Task& task) {
  std::vector<std::size_t> draws;
  for (std::uint64_t path = 0; path < task.paths; ++path) {
    Sampler sampler = task.sampler(path);
    for (std::uint64_t k = 0; k < task.warm_up + task.steps; ++k) {
      const Draw<> draw = sampler.next();
      draws.push_back(2 * draw.sample + (draw.coin ? 1 : 0));
    }
  }
  return draws;
}

Json paths_in_double(const Task& task) {
  const FiniteSum<double> sum = converted<double>(task.problem, round_to<double>);
  std::vector<Sampler> samplers;
  while (samplers.size() < task.paths) samplers.push_back(task.sampler(samplers.size()));
  const auto paths = start_paths({sum, task.method, round_to<double>(task.gamma),
                                  converted<double>(task.start, round_to<double>), samplers});
  const double seconds = cpu_seconds([&] { paths->advance(task.steps); });
  std::vector<double> values;
  for (std::size_t path = 0; path < paths->size(); ++path) {
    for (const double value : paths->x(path)) values.push_back(value);
  }
  return {{"seconds", seconds}, {"values", values}};
}

/// The warm-up is there to factor the resolvents, which a run does when it first needs them.
Json timed_run(const Task& task, Run& run) {
  Sampler sampler = task.sampler(0);
  const auto advance = [&](std::uint64_t steps) {
    for (std::uint64_t k = 0; k < steps; ++k) run.step(sampler.next());
  };
  advance(task.warm_up);
  const double seconds = cpu_seconds([&] { advance(task.steps); });
  return {{"seconds", seconds}, {"values", run.x_text()}};
}

Json path_at_50_digits(const Task& task) {
  return timed_run(task, *start_run("mp50", task.request()));
}

Json enclosed_path(const Task& task) {
  constexpr long kFiftyDigits = 169;
  const auto run = start_enclosed_run(task.request(), kFiftyDigits);
  Json result = timed_run(task, *run);
  result["radius"] = fraction_text(run->radius());
  return result;
}

/// With μ = 1. Only the first factor is timed.
Json certificate(const Task& task) {
  const auto admits = [&](const Rational& factor) {
    return name_of(Certificate(task.setup(), task.gamma / task.p).admits(factor));
  };
  shipped_catalogue();
  Json verdicts;
  const double seconds = cpu_seconds([&] { verdicts.push_back(admits(task.factors.at(0))); });
  verdicts.push_back(admits(task.factors.at(1)));
  return {{"seconds", seconds}, {"values", verdicts}};
}

/// Timed from the exact problem on, x* included.
Json expectation(const Task& task) {
  std::vector<Enclosure> enclosures;
  shipped_catalogue();
  const double seconds = cpu_seconds([&] {
    const Lyapunov distance{solve(task.problem, 10).value.value().x, 0};
    const ArithmeticScope scope({.precision = 64, .exact_bits = 0});
    expect_moments({task.setup(), task.start, distance, task.steps},
                   [&](std::uint64_t /*k*/, const Moments& moments) {
                     enclosures.push_back(Enclosure::of(moments.distance2));
                     return true;
                   });
  });
  Json result{{"seconds", seconds}};
  for (const auto& [lower, upper] : enclosures) {
    result["values"].push_back(Json::array({fraction_text(lower), fraction_text(upper)}));
  }
  return result;
}

}  // namespace

Json answer(const Json& request) {
  const std::map<std::string, Json (*)(const Task&)> works{
      {"describe", describe},           {"draws", list_draws},
      {"one-path", paths_in_double},    {"many-paths", paths_in_double},
      {"50-digits", path_at_50_digits}, {"enclosure", enclosed_path},
      {"certificate", certificate},     {"expectation", expectation}};
  return works.at(request.at("work"))(Task(request));
}

}  // namespace proxcheck::bench

int main() {
  try {
    std::cout << proxcheck::bench::answer(proxcheck::Json::parse(std::cin)) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "bench_driver: " << error.what() << '\n';
    return 2;
  }
}
