#include <limits>

#include "io/limits.hpp"
#include "io/method/definitions.hpp"
#include "io/method_reader.hpp"
#include "io/problem/json_field.hpp"
#include "io/problem/listed_terms.hpp"
#include "io/problem_reader.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {
namespace {

using io::JsonField;

void require_dimension(const JsonField& list, Index dimension, std::string_view noun = "number") {
  if (static_cast<Index>(list.size()) == dimension) return;
  list.fail("has " + io::counted(list.size(), noun) + ", but the dimension is " +
            std::to_string(dimension));
}

JsonField item_at(const JsonField& list, Index position) {
  return list.item(static_cast<std::size_t>(position));
}

Rational read_positive(const JsonField& field) {
  Rational value = field.number();
  if (value <= 0) field.fail("must be positive");
  return value;
}

ExactVector read_vector(const JsonField& list, Index dimension) {
  require_dimension(list, dimension);
  ExactVector vector(dimension);
  for (Index j = 0; j < dimension; ++j) vector[j] = item_at(list, j).number();
  return vector;
}

ExactMatrix read_matrix(const JsonField& rows, Index dimension) {
  require_dimension(rows, dimension, "row");
  // The shape comes first, lest many empty rows have a huge matrix allocated.
  for (Index i = 0; i < dimension; ++i) require_dimension(item_at(rows, i), dimension);
  ExactMatrix matrix(dimension, dimension);
  for (Index i = 0; i < dimension; ++i) matrix.row(i) = read_vector(item_at(rows, i), dimension);
  return matrix;
}

AbsTerm<Rational> read_abs_term(const JsonField& field, Index dimension) {
  field.allow_keys({"weight", "center"});
  AbsTerm<Rational> term{field.at("weight").number()};
  if (term.weight < 0) field.at("weight").fail("must not be negative");
  if (const auto center = field.find("center")) term.center = read_vector(*center, dimension);
  return term;
}

/// Each center is kept once and only with a weight, so that equal operators are seen to be equal.
void add_abs_term(AbsTerm<Rational> term, Operator<Rational>& op) {
  const auto same = std::ranges::find_if(
      op.abs, [&](const auto& other) { return other.has_center_of(term, op.dimension); });
  if (same != op.abs.end()) {
    same->weight += term.weight;
  } else if (term.weight != 0) {
    op.abs.push_back(std::move(term));
  }
}

std::optional<Rational> read_bound(const std::optional<JsonField>& ends, Index j, Index dimension) {
  if (!ends) return std::nullopt;
  require_dimension(*ends, dimension);
  const JsonField end = item_at(*ends, j);
  return end.is_null() ? std::nullopt : std::optional(end.number());
}

std::vector<Bounds<Rational>> read_box(const JsonField& field, Index dimension) {
  field.allow_keys({"lower", "upper"});
  std::vector<Bounds<Rational>> box;
  for (Index j = 0; j < dimension; ++j) {
    Bounds<Rational> bounds{read_bound(field.find("lower"), j, dimension),
                            read_bound(field.find("upper"), j, dimension)};
    if (bounds.lower && bounds.upper && *bounds.lower > *bounds.upper) {
      item_at(field.at("lower"), j).fail("is above its upper bound, so the box is empty");
    }
    box.push_back(std::move(bounds));
  }
  if (std::ranges::count(box, Bounds<Rational>{}) == dimension) box.clear();
  return box;
}

Loss<Rational> read_loss(const JsonField& field, Index dimension) {
  field.allow_keys({"kind", "features", "label"});
  const JsonField kind = field.at("kind");
  const std::string& name = kind.string();
  Loss<Rational> loss{
      kind.placed([&] { return parse_loss_kind(name); }), {}, field.at("label").number()};
  const ExactVector features = read_vector(field.at("features"), dimension);
  for (Index j = 0; j < dimension; ++j) {
    if (features[j] != 0) loss.features.push_back({j, features[j]});
  }
  return loss;
}

Operator<Rational> read_operator(const JsonField& field, Index dimension) {
  Operator<Rational> op{.dimension = dimension};
  if (const auto matrix = field.find("matrix")) op.matrix = read_matrix(*matrix, dimension);
  if (const auto offset = field.find("offset")) op.offset = read_vector(*offset, dimension);
  if (const auto terms = field.find("abs")) {
    for (std::size_t t = 0; t < terms->size(); ++t) {
      add_abs_term(read_abs_term(terms->item(t), dimension), op);
    }
  }
  if (const auto box = field.find("box")) op.box = read_box(*box, dimension);
  if (const auto loss = field.find("loss")) op.loss = read_loss(*loss, dimension);
  if (const auto list = field.find("terms")) io::read_listed_terms(*list, op);
  return op;
}

/// Empty if no operator states one.
std::vector<Rational> read_probabilities(const JsonField& operators) {
  const bool stated = operators.item(0).find("probability").has_value();
  std::vector<Rational> probabilities;
  Rational sum = 0;
  for (std::size_t i = 0; i < operators.size(); ++i) {
    const auto field = operators.item(i).find("probability");
    if (field.has_value() != stated) {
      operators.item(stated ? i : 0)
          .fail("has no probability; give one to every operator or to none");
    }
    if (!field) continue;
    sum += probabilities.emplace_back(read_positive(*field));
    if (bit_size(sum) > 2 * io::kMostProbabilityBits) {
      field->fail("the probabilities' common denominator is longer than the limit of " +
                  std::to_string(io::kMostProbabilityBits) + " bits");
    }
  }
  if (stated && sum != 1) {
    operators.fail("the probabilities sum to " + short_text(sum) +
                   ", not to 1; they are read exactly, so write a third as \"1/3\"");
  }
  return probabilities;
}

/// The first list under this key, or under `inner` within it or within its items.
std::optional<JsonField> list_under(const JsonField& parent, std::string_view key,
                                    std::string_view inner) {
  auto field = parent.find(key);
  if (!field || inner.empty()) return field;
  if (!field->is_list()) return field->find(inner);
  for (std::size_t t = 0; t < field->size(); ++t) {
    if (auto found = field->item(t).find(inner); found && found->is_list()) return found;
  }
  return std::nullopt;
}

/// From a matrix if there is one, and otherwise from any list with an entry for each coordinate.
Index read_dimension(const JsonField& root) {
  const auto length_of = [](const JsonField& list, const std::string& noun) {
    if (list.size() == 0) list.fail("needs at least one " + noun);
    return static_cast<Index>(list.size());
  };
  const JsonField operators = root.at("operators");
  for (const auto& [key, inner] : {std::pair{"matrix", ""},
                                   {"offset", ""},
                                   {"loss", "features"},
                                   {"box", "lower"},
                                   {"box", "upper"},
                                   {"abs", "center"}}) {
    for (std::size_t i = 0; i < operators.size(); ++i) {
      if (const auto list = list_under(operators.item(i), key, inner)) {
        return length_of(*list, std::string_view(key) == "matrix" ? "row" : "number");
      }
    }
  }
  for (std::size_t i = 0; i < operators.size(); ++i) {
    const auto list = operators.item(i).find("terms");
    if (const auto dimension = list ? io::dimension_in_terms(*list) : std::nullopt)
      return *dimension;
  }
  if (const auto x0 = list_under(root, "run", "x0")) return length_of(*x0, "number");
  operators.item(0).fail(
      "the key \"matrix\" is missing, and no offset or run.x0 gives the dimension");
}

Problem read_operators(const JsonField& root) {
  const JsonField list = root.at("operators");
  if (list.size() == 0) list.fail("needs at least one operator");
  for (std::size_t i = 0; i < list.size(); ++i) {
    list.item(i).allow_keys({"matrix", "offset", "probability", "abs", "box", "loss", "terms"});
  }
  const Index dimension = read_dimension(root);
  std::vector<Operator<Rational>> operators;
  operators.reserve(list.size());
  for (std::size_t i = 0; i < list.size(); ++i) {
    operators.push_back(read_operator(list.item(i), dimension));
  }
  std::vector<Rational> probabilities = read_probabilities(list);
  if (probabilities.empty()) return uniform_sum(std::move(operators));
  return {std::move(operators), std::move(probabilities)};
}

/// A flag may yet choose the method, so the count that it needs is left to stated_start. A user's
/// own may need any.
std::vector<ExactVector> read_points(const JsonField& list, const Problem& problem,
                                     bool one_will_do, bool any_will_do = false) {
  if (list.size() != problem.size() && !(one_will_do && list.size() == 1) &&
      !(any_will_do && list.size() > 1)) {
    list.fail("has " + io::counted(list.size(), "row") + ", but needs " +
              (one_will_do ? "1 for a snapshot or " : "") + std::to_string(problem.size()) +
              " for a table");
  }
  std::vector<ExactVector> rows;
  for (std::size_t i = 0; i < list.size(); ++i) {
    rows.push_back(read_vector(list.item(i), problem.dimension()));
  }
  return rows;
}

std::string read_method(const JsonField& field) {
  const std::string name = io::lower_cased(printable(field.string(), 40));
  return field.placed([&] { return scheme_named(name).name; });
}

std::uint64_t read_seed(const JsonField& field) {
  const Rational seed = field.number();
  if (denominator(seed) != 1 || seed < 0 || seed > std::numeric_limits<std::uint64_t>::max()) {
    field.fail("must be a whole number from 0 to 2^64 - 1");
  }
  return numerator(seed).convert_to<std::uint64_t>();
}

std::size_t read_batch_size(const JsonField& field, const Problem& problem) {
  const Rational size = field.number();
  if (denominator(size) != 1 || size < 1 || size > problem.size()) {
    field.fail("must be a whole number from 1 to n = " + std::to_string(problem.size()));
  }
  return numerator(size).convert_to<std::size_t>();
}

void read_own_settings(const JsonField& field, RunSettings& run) {
  if (const auto k = field.find("k")) {
    run.k = read_seed(*k);
    if (*run.k > kLatestStepOfATheorem)
      k->fail("must be at most " + std::to_string(kLatestStepOfATheorem));
  }
  const auto set = field.find("set");
  if (!set) return;
  for (const std::string& name : set->keys(2 * io::kMostNamesInMethod))
    run.parameters[name] = io::read_numbers(set->at(name));
}

RunSettings read_run(const JsonField& field, const Problem& problem) {
  field.allow_keys({"method", "gamma", "p", "x0", "w0", "a0", "seed", "batch", "set", "k"});
  RunSettings run;
  if (const auto method = field.find("method")) {
    if (method->is_object()) run.scheme = std::make_shared<const Scheme>(read_method_json(*method));
    run.method = run.scheme ? run.scheme->name : read_method(*method);
  }
  if (const auto gamma = field.find("gamma")) {
    run.best_gamma = gamma->is_word("best");
    if (!run.best_gamma) run.gamma = read_positive(*gamma);
  }
  if (const auto p = field.find("p")) {
    run.p = read_positive(*p);
    if (*run.p > 1) p->fail("must be at most 1");
  }
  if (const auto x0 = field.find("x0")) run.x0 = read_vector(*x0, problem.dimension());
  if (const auto w0 = field.find("w0"))
    run.w0 = read_points(*w0, problem, true, run.scheme || !run.method);
  if (const auto a0 = field.find("a0")) run.a0 = read_points(*a0, problem, false);
  if (const auto seed = field.find("seed")) run.seed = read_seed(*seed);
  if (const auto batch = field.find("batch")) run.batch = read_batch_size(*batch, problem);
  read_own_settings(field, run);
  return run;
}

/// Whether they are valid for the problem is a verdict, and not the reader's business.
StatedConstants read_constants(const JsonField& field) {
  field.allow_keys({"mu", "delta2", "delta_tilde2"});
  const auto stated = [&field](std::string_view key) {
    const auto constant = field.find(key);
    return constant && !constant->is_null() ? std::optional(constant->number()) : std::nullopt;
  };
  return {stated("mu"), stated("delta2"), stated("delta_tilde2")};
}

}  // namespace

Instance parse_problem_json(std::string_view text, const std::string& name) {
  io::MemoryBudget budget;
  return read_problem_json(io::parse_json(text, name, budget), name, budget);
}

Instance read_problem_json(const io::JsonValue& document, const std::string& name,
                           io::MemoryBudget& budget) {
  constexpr std::string_view kFormat = "proxcheck-problem/1";
  const JsonField root(document, name, budget);
  if (const auto format = root.find("format"); format && format->string() != kFormat) {
    format->fail("is " + excerpt(format->string()) + ", but a problem has " + excerpt(kFormat));
  }
  root.allow_keys({"$schema", "format", "comment", "operators", "run", "constants"});
  for (const std::string_view key : {"$schema", "comment"}) {
    if (const auto note = root.find(key)) static_cast<void>(note->string());
  }
  Instance instance = instance_of(read_operators(root));
  if (const auto run = root.find("run")) instance.run = read_run(*run, *instance.problem);
  if (const auto constants = root.find("constants"))
    instance.constants = read_constants(*constants);
  return instance;
}

}  // namespace proxcheck
