#include "requests/problem_options.hpp"

#include <fmt/format.h>

#include "io/limits.hpp"
#include "io/problem_reader.hpp"
#include "io/trace/columns.hpp"
#include "oracle/constants/monotonicity.hpp"
#include "properties/builtin_problems.hpp"
#include "properties/catalogue.hpp"
#include "requests/method_options.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/schemes/binding.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck::requests {
namespace {

Options data_options() {
  return {{"--loss", "KIND", "For a data file: squared, logistic or hinge"},
          {"--l2", "L2", "For a data file: adds L2*|x|^2/2 to each row's loss"},
          {"--l1", "L1", "For a data file: adds L1 times the 1-norm"},
          {"--label", "COLUMN", "For CSV data: the label's name or number (default: the last)"},
          {"--ignore", "COLUMN", "For CSV data: a column that is no feature",
           Option::Count::any_number},
          {"--positive", "LABEL",
           "For a data file: the class that is +1 (default: the one that sorts last)"},
          {"--first-feature", "0|1", "For LIBSVM data: the number of the first feature"},
          {"--dimension", "D", "For LIBSVM data: the number of features, empty ones included"}};
}

/// `file` is "data" or "trace".
TableFormat format_of(const Arguments& arguments, std::string_view file) {
  TableFormat format;
  if (const auto text = arguments.text("--separator")) format.separator = parse_separator(*text);
  if (const auto text = arguments.text("--decimal")) format.decimal = parse_decimal_mark(*text);
  if (const auto text = arguments.text("--header"))
    format.header = parse_header_choice(*text, file);
  if (const auto text = arguments.text("--hash-lines")) format.hash_rows = parse_hash_lines(*text);
  if (const auto text = arguments.text("--columns")) format.columns = parse_column_names(*text);
  return format;
}

void refuse_data_options(const Arguments& arguments) {
  for (const Option& option : data_options()) {
    if (arguments.has(option.name))
      throw InputError(option.name + " is for data files, not " + arguments.label("PROBLEM"));
  }
}

DataOptions stated_data_options(const Arguments& arguments) {
  DataOptions data{.l2 = arguments.nonnegative("--l2"),
                   .l1 = arguments.nonnegative("--l1"),
                   .label = arguments.text("--label"),
                   .format = format_of(arguments, "data"),
                   .ignored = arguments.all("--ignore"),
                   .positive = arguments.text("--positive"),
                   .first_feature = arguments.whole("--first-feature", 0, 1),
                   .dimension = arguments.whole("--dimension", 1, io::kLargestDimension)};
  if (const auto loss = arguments.text("--loss")) data.loss = parse_loss_kind(*loss);
  return data;
}

ProblemFile read_problem(const Arguments& arguments, Host& host) {
  if (const auto* held = arguments.held<Instance>("PROBLEM")) {
    refuse_data_options(arguments);
    return {*held};
  }
  if (const auto* document = arguments.held<ProblemDocument>("PROBLEM")) {
    refuse_data_options(arguments);
    io::MemoryBudget budget;
    return {read_problem_json(**document, "PROBLEM", budget)};
  }
  if (const auto* arrays = arguments.held<ProblemData>("PROBLEM"))
    return {read_instance(**arrays, stated_data_options(arguments), host.notices())};
  const std::string name = *arguments.text("PROBLEM");
  if (name == "-" && (arguments.label("--draws") == name || arguments.label("TRACE") == name)) {
    throw InputError("standard input can give the problem or the trace, but not both");
  }
  if (constexpr std::string_view kBuiltin = "builtin:"; name.starts_with(kBuiltin)) {
    refuse_data_options(arguments);
    return {builtin_problem(std::string_view(name).substr(kBuiltin.size()))};
  }
  return read_problem_file(name, stated_data_options(arguments), host.notices());
}

ExactVector parse_point(const std::string& flag, std::string_view text) {
  const std::vector<Rational> numbers = numbers_in(flag, text);
  return Eigen::Map<const ExactVector>(numbers.data(), std::ssize(numbers));
}

ExactVector given_start(const Arguments& arguments, Index dimension, bool open_dimension) {
  ExactVector point = stated_point(arguments, "--x0");
  if (point.size() != dimension) {
    throw InputError(fmt::format("--x0: {} numbers were given, but the dimension is {}{}",
                                 point.size(), dimension,
                                 open_dimension ? io::kOpenDimensionAdvice : ""));
  }
  return point;
}

const Bound* shipped_theorem(const Arguments& arguments) {
  const auto* id = arguments.held<std::string>("--theorem");
  for (const Bound& bound : shipped_catalogue().subject.guarantees) {
    if (id != nullptr && bound.id == *id) return &bound;
  }
  return nullptr;
}

/// By --theorem, by --method, or by the problem's file.
void choose_method(const Arguments& arguments, const Theorem* theorem, Host& host,
                   Instance& instance) {
  std::shared_ptr<const Scheme> stated = instance.run.scheme;
  if (arguments.has("--method")) stated = method_in(arguments.values("--method").back());
  const Scheme* about = theorem != nullptr ? &theorem->method : nullptr;
  if (const Bound* bound = arguments.has("--theorem") ? shipped_theorem(arguments) : nullptr)
    about = &scheme_named(bound->method.shape.name);
  if (about != nullptr && arguments.has("--method") && !is_same_step(*about, *stated))
    throw InputError("--theorem is about " + about->name + ", and --method takes another step");
  if (about == nullptr) about = stated.get();
  if (about != nullptr) state_method(*about, theorem != nullptr, host, instance);
}

void apply_run_flags(const Arguments& arguments, Instance& instance) {
  RunSettings& run = instance.run;
  if (arguments.has("--gamma")) {
    run.best_gamma = arguments.text("--gamma") == "best";
    run.gamma = run.best_gamma ? std::nullopt : arguments.positive("--gamma");
  }
  if (const auto p = arguments.positive("--p")) {
    if (*p > 1) throw InputError("--p: a probability cannot be above 1");
    run.p = p;
  }
  if (const auto size = arguments.whole("--batch", 1, instance.problem->size())) run.batch = size;
}

Rational best_step_to_run(const Instance& instance, Host& host) {
  if (instance.run.scheme)
    throw InputError("no best step is known for " + *instance.run.method + ", so give --gamma");
  const Analysis analysis(instance.problem);
  check_stated_constants(analysis, instance.constants);
  try {
    Rational gamma = step_size(stated_guarantee(instance), analysis, instance);
    host.notice("using the best step, gamma = " + exact_text(gamma));
    return gamma;
  } catch (const Unavailable& unavailable) {
    throw InputError(std::string("no best step is known, so give --gamma: ") + unavailable.what());
  }
}

}  // namespace

Options table_layout_options() {
  return {{"--separator", "CHAR", "In a table: comma, semicolon, tab, space or bar"},
          {"--decimal", "MARK", "In a table: point or comma"},
          {"--header", "yes|no",
           "In a table: whether a row names the columns; data or trace if only that file has one"},
          {"--hash-lines", "rows|comments", "In a table: what lines like #1,2,3 are"}};
}

ExactVector stated_point(const Arguments& arguments, const std::string& flag) {
  const auto* held = arguments.held<ExactVector>(flag);
  return held != nullptr ? *held : parse_point(flag, *arguments.text(flag));
}

Options problem_options(Option::Count count) {
  return joined(
      {{input(
           {"PROBLEM", "",
            "A problem file, a LIBSVM or CSV data file, - for standard input, or builtin:NAME (" +
                builtin_problem_names() + ")",
            count})},
       data_options(),
       table_layout_options()});
}

Options run_options(const std::string& gamma_help) {
  return {method_option(),
          {"--gamma", "G", gamma_help},
          {"--p", "P", "L-SVRP's refresh probability (default: 1/n)"},
          {"--batch", "B", "How many distinct indices a minibatch method draws (default: 2)"},
          {"--x0", "1,2,3", "The start (default: 0)"},
          set_option()};
}

Option columns_option() {
  return {"--columns", "NAMES", "The names of the trace's columns, such as k,index,coin,x"};
}

Options constant_options() {
  return {{"--mu", "MU", "A strong monotonicity constant to check and use"},
          {"--delta2", "D", "The square of an expected similarity constant to check and use"},
          {"--delta-tilde2", "D", "The square of an average similarity constant to check and use"}};
}

TableFormat table_format(const Arguments& arguments) { return format_of(arguments, "trace"); }

LoadedProblem load_problem(const Arguments& arguments, Host& host) {
  auto [instance, open_dimension] = read_problem(arguments, host);
  std::shared_ptr<const Theorem> theorem = own_theorem(arguments);
  apply_run_flags(arguments, instance);
  choose_method(arguments, theorem.get(), host, instance);
  if (arguments.has("--x0"))
    instance.run.x0 = given_start(arguments, instance.problem->dimension(), open_dimension);
  StatedConstants& constants = instance.constants;
  if (arguments.has("--mu")) constants.mu = arguments.positive("--mu");
  if (arguments.has("--delta2")) constants.delta2 = arguments.nonnegative("--delta2");
  if (arguments.has("--delta-tilde2"))
    constants.delta_tilde2 = arguments.nonnegative("--delta-tilde2");
  state_parameters(arguments, theorem.get(), instance);
  TableFormat format = table_format(arguments);
  format.open_dimension = open_dimension;
  format.coin_matters = !instance.run.method || stated_scheme(instance.run).shape().flips_coin();
  return {std::move(instance), std::move(format), std::move(theorem)};
}

LoadedProblem load_settings(const Arguments& arguments, Host& host) {
  constexpr std::size_t kLargestGeneratedBatch = 16;
  LoadedProblem loaded{
      instance_of(uniform_sum(std::vector<Operator<Rational>>(kLargestGeneratedBatch))),
      {},
      own_theorem(arguments)};
  apply_run_flags(arguments, loaded.instance);
  choose_method(arguments, loaded.theorem.get(), host, loaded.instance);
  state_parameters(arguments, loaded.theorem.get(), loaded.instance);
  return loaded;
}

Instance load_instance(const Arguments& arguments, Host& host) {
  return load_problem(arguments, host).instance;
}

const Bound& stated_guarantee(const Instance& instance) {
  const std::string& name = stated_scheme(instance.run).name;
  if (instance.run.scheme) throw InputError("no shipped theorem is about " + name);
  return shipped_catalogue().subject.about(name);
}

const Bound& stated_guarantee(const Arguments& arguments, const Instance& instance) {
  const Bound* named = shipped_theorem(arguments);
  return named != nullptr ? *named : stated_guarantee(instance);
}

void require_drawable(const Instance& instance) {
  const MethodShape shape = stated_scheme(instance.run).shape();
  if (shape.draws_uniformly() && !instance.problem->is_uniform()) {
    throw InputError(std::string(shape.name) +
                     " draws uniformly, but the probabilities are not equal");
  }
}

Rational step_to_run(const Instance& instance, Host& host) {
  require_drawable(instance);
  Rational gamma = instance.run.gamma ? *instance.run.gamma : best_step_to_run(instance, host);
  require_resolvents(*instance.problem, gamma);
  return gamma;
}

}  // namespace proxcheck::requests
