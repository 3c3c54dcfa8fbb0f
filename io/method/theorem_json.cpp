#include <fmt/format.h>

#include "io/limits.hpp"
#include "io/method/definitions.hpp"
#include "io/method_reader.hpp"
#include "io/text/line_reader.hpp"
#include "src/message_text.hpp"

namespace proxcheck {
namespace {

using io::JsonField;

constexpr std::string_view kTheoremFormat = "proxcheck-theorem/1";

Theorem::Square read_square(const JsonField& field, const Theorem& theorem) {
  field.allow_keys({"weight", "of", "sum"});
  Theorem::Square square{io::read_formula(field.at("weight")), {}};
  if (const auto sum = field.find("sum")) {
    if (!sum->is_word("i")) sum->fail("must be \"i\"");
    square.summed = true;
  }
  const JsonField of = field.at("of");
  for (const std::string& name : of.keys(io::kMostCallsInMethod)) {
    const Formula coefficient = io::read_formula(of.at(name));
    of.placed([&] { square.of.add(theorem.atom_named(name), coefficient); });
  }
  return square;
}

void declare_own_parameters(const JsonField& root, Theorem& theorem) {
  for (const auto& [name, is_list, values] : io::read_parameters(root)) {
    const std::string key = is_list ? list_key(name) : name;
    const std::set<std::string>& taken = theorem.method.parameters;
    if (taken.contains(name) || taken.contains(list_key(name)) || is_problem_constant(name) ||
        name == symbol::kStep || name == symbol::kOperators || name == symbol::kFirstValue ||
        name == symbol::kProbability) {
      root.at("parameters").fail("the name " + name + " has a meaning already");
    }
    theorem.parameters.insert(key);
    if (!values.empty()) theorem.values[key] = values;
  }
}

Theorem read_theorem_json(const JsonField& root) {
  io::require_format(root, kTheoremFormat);
  root.allow_keys({"$schema", "format", "comment", "name", "method", "parameters", "lyapunov",
                   "factor", "plus", "at_most", "given", "operators", "places"});
  Theorem theorem{io::read_title(root.at("name")), read_method_json(root.at("method"))};
  declare_own_parameters(root, theorem);
  for (const JsonField& field : io::items_under(root, "lyapunov", io::kMostCallsInMethod))
    theorem.lyapunov.push_back(read_square(field, theorem));
  if (const auto bound = root.find("at_most")) theorem.at_most = io::read_formula(*bound);
  if (root.find("factor") || !theorem.at_most) theorem.factor = io::read_formula(root.at("factor"));
  if (const auto plus = root.find("plus")) theorem.plus = io::read_formula(*plus);
  for (const JsonField& field : io::items_under(root, "given", io::kMostNamesInMethod)) {
    const std::string& text = field.string();
    theorem.given.push_back(field.placed([&text] { return Theorem::Condition::parse(text); }));
  }
  if (const auto operators = root.find("operators")) {
    theorem.convex = operators->is_word("convex");
    if (!theorem.convex && !operators->is_word("monotone"))
      operators->fail(R"(must be "monotone" or "convex")");
  }
  theorem.places = io::read_places(root);
  root.placed([&theorem] { theorem.require_sense(); });
  return theorem;
}

template <class Read>
auto read_definition(std::string_view text, const std::string& name, Read read) {
  if (text.size() > io::kLargestMethodFile) {
    throw InputError(fmt::format("{}: is larger than the limit of {} KiB for a method or a theorem",
                                 name, io::kLargestMethodFile / 1024));
  }
  io::MemoryBudget budget;
  const io::JsonValue document = io::parse_json(text, name, budget);
  return read(JsonField(document, name, budget));
}

std::string definition_text(const std::string& path) {
  constexpr std::uint64_t kWithWideCharacters = 4 * io::kLargestMethodFile;
  io::InputFile file = io::InputFile::open(path, kWithWideCharacters);
  file.limit_size(kWithWideCharacters);
  io::LineReader reader(std::move(file), [](const std::string& /*notice*/) {});
  return io::json_text_of(reader);
}

}  // namespace

Scheme parse_method_json(std::string_view text, const std::string& name) {
  return read_definition(text, name, [](const JsonField& root) {
    const bool is_theorem = root.at("format").is_word(kTheoremFormat);
    return is_theorem ? read_theorem_json(root).method : read_method_json(root);
  });
}

Theorem parse_theorem_json(std::string_view text, const std::string& name) {
  return read_definition(text, name, read_theorem_json);
}

Scheme read_method_file(const std::string& path) {
  return parse_method_json(definition_text(path), printable(path));
}

Theorem read_theorem_file(const std::string& path) {
  return parse_theorem_json(definition_text(path), printable(path));
}

}  // namespace proxcheck
