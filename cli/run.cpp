#include <fmt/format.h>

#include <proxcheck/cli/commands.hpp>
#include <proxcheck/cli/console.hpp>
#include <proxcheck/cli/problem_options.hpp>
#include <proxcheck/io/trace_reader.hpp>
#include <proxcheck/oracle/monotonicity.hpp>
#include <proxcheck/reports/trace_writer.hpp>
#include <proxcheck/solvers/multiprecision/run.hpp>

namespace proxcheck::cli {
namespace {

/// The draws of a run, from a file or from a seed.
class DrawSource {
 public:
  DrawSource(const Arguments& arguments, const Instance& instance, const MethodShape& shape)
      : shape_(shape), n_(instance.problem->size()), steps_(arguments.whole("--steps")) {
    const std::optional<std::string> path = arguments.text("--draws");
    if (path && arguments.has("--seed")) throw InputError("give --draws or --seed, but not both");
    if (!path && !steps_) throw InputError("give --steps K with --seed S, or --draws FILE");
    if (!path) {
      const std::uint64_t seed = arguments.whole("--seed").value_or(instance.run.seed.value_or(1));
      sampler_ = seeded_sampler(*instance.problem, shape, coin_probability(instance), seed);
      return;
    }
    file_ = open_trace(*path, instance.problem->dimension(), table_format(arguments), notice);
    // A first pass finds any fault in the file before a row is printed.
    for (TraceRow row; next(row);) {
      if (row.k == 1) first_gamma_ = row.gamma;
    }
    if (steps_ && k_ < *steps_) throw InputError(fmt::format("{}: has only {} draws", *path, k_));
    file_->rewind();
    k_ = 0;
  }

  /// Present if the file gives each row a step size.
  [[nodiscard]] const std::optional<Rational>& first_gamma() const { return first_gamma_; }

  bool next(TraceRow& row) {
    if (k_ == steps_) return false;
    if (sampler_) {
      const Draw<> draw = sampler_->next();
      row = {.k = ++k_, .index = draw.sample, .coin = draw.coin};
      return true;
    }
    do {
      if (!file_->next(row)) return false;
    } while (row.k == 0);
    if (row.k != ++k_) fail(fmt::format("the draw of step {} is missing", k_));
    if (!row.index && n_ > 1) fail("the index is missing");
    if (row.index >= n_)
      fail(fmt::format("index {} is not below n = {}; indices count from 0", *row.index, n_));
    if (!row.coin && shape_.flips_coin()) fail("the coin is missing");
    return true;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(file_->place() + ": " + cause);
  }

  MethodShape shape_;
  std::size_t n_;
  std::optional<std::uint64_t> steps_;
  std::uint64_t k_ = 0;
  std::optional<Sampler> sampler_;
  std::unique_ptr<TraceSource> file_;
  std::optional<Rational> first_gamma_;
};

int run_method(const Arguments& arguments) {
  Instance instance = load_instance(arguments);
  const MethodShape& shape = stated_guarantee(instance).method.shape;
  DrawSource draws(arguments, instance, shape);
  if (draws.first_gamma()) instance.run.gamma = draws.first_gamma();
  Rational gamma = step_to_run(instance);
  const std::string scalar = arguments.text("--scalar").value_or("double");
  if (scalar == "rational" && instance.problem->has_loss(LossKind::logistic)) {
    throw InputError(
        "--scalar rational: a logistic loss has irrational iterates; use mp50 or mp100");
  }
  const auto run =
      start_run(scalar, {*instance.problem, shape.name, gamma, stated_start(instance, shape)});
  TraceWriter writer(
      {shape, scalar, gamma, coin_probability(instance), draws.first_gamma().has_value()},
      arguments.has("--json"), print);
  writer.start(run->x_text());
  for (TraceRow row; draws.next(row);) {
    const Draw<> draw{row.index.value_or(0), row.coin.value_or(false)};
    try {
      if (row.gamma && *row.gamma != gamma) {
        require_resolvents(*instance.problem, gamma = *row.gamma);
        run->set_gamma(gamma);
      }
      run->step(draw);
    } catch (const InputError& error) {
      throw InputError(fmt::format("step {}: {}", row.k, error.what()));
    }
    writer.step(row.k, draw, gamma, run->x_text());
  }
  writer.finish(run->operator_calls());
  return 0;
}

}  // namespace

Command run_command() {
  return {
      "run", "Run a method and print its iterates as a trace",
      "run builtin:diagonal --method point-saga --x0 3,1 --seed 7 --steps 5 --scalar rational",
      joined({problem_options(),
              run_options(),
              {{"--steps", "K", "How many steps"},
               {"--seed", "S", "The seed of the draws (default: 1)"},
               {"--draws", "FILE", "Replay the draws of this trace"},
               {"--columns", "NAMES", "The names of that trace's columns, such as k,index,coin,x"},
               {"--scalar", "TYPE", "float, double (default), float128, mp50, mp100 or rational"},
               {"--json", "", "Print one JSON document, with the count of operator calls"}},
              constant_options()}),
      run_method};
}

}  // namespace proxcheck::cli
