#include "requests/term_argument.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "io/problem/listed_terms.hpp"
#include "io/text/line_reader.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::requests {
namespace {

std::string term_file_text(const std::string& path, Host& host) {
  io::LineReader reader(io::InputFile::open(path, io::kLargestJsonFile), host.notices());
  reader.file().limit_size(io::kLargestJsonFile);
  std::string text;
  while (const auto line = reader.next()) text.append(io::comment_text(*line) ? "" : *line) += '\n';
  return text;
}

prox::Dtype dtype_named(const std::string& name) {
  for (const auto dtype : {prox::Dtype::float64, prox::Dtype::float32, prox::Dtype::int64}) {
    if (name == name_of(dtype)) return dtype;
  }
  throw InputError("--dtype: " + excerpt(name) + " is not float64, float32 or int64");
}

void require_sweepable(const terms::Description& term, const std::vector<std::string>& swept) {
  const std::vector<terms::Key> keys = term.kind->all_keys();
  for (const std::string& name : swept) {
    const auto key = std::ranges::find(keys, name, &terms::Key::name);
    if (key == keys.end() || key->form == terms::Form::term || key->form == terms::Form::terms) {
      throw InputError(fmt::format("--sweep: {} has no key {} that can be swept", term.kind->name,
                                   excerpt(name)));
    }
    if (term.values.contains(name)) throw InputError("--sweep: the term fixes " + excerpt(name));
  }
  for (const terms::Key& key : keys) {
    if (key.is_optional || term.values.contains(key.name) ||
        std::ranges::count(swept, key.name) > 0)
      continue;
    throw InputError(
        fmt::format("TERM: the key '{}' is missing; give its value, or have it swept", key.name));
  }
}

}  // namespace

Option term_option(const std::string& more_help) {
  return input({"TERM", "",
                "A term: its JSON text, a file with that, or the name of its kind" + more_help,
                Option::Count::required});
}

terms::Description stated_term(const Arguments& arguments, Host& host) {
  io::MemoryBudget budget;
  std::string name = "TERM";
  if (const auto* document = arguments.held<ProblemDocument>("TERM")) {
    return io::read_term(io::JsonField(**document, name, budget));
  }
  std::string text = *arguments.text("TERM");
  std::error_code unknown;
  const bool is_word = text.find_first_of("{./") == std::string::npos && text != "-";
  if (terms::find_kind(text) != nullptr || (is_word && !std::filesystem::exists(text, unknown))) {
    const io::JsonValue word{.kind = io::JsonValue::Kind::string, .text = text};
    return io::read_term(io::JsonField(word, name, budget));
  }
  if (!io::trimmed(text.substr(std::min(text.find_first_not_of("\r\n \t"), text.size())))
           .starts_with('{')) {
    name = printable(text);
    text = term_file_text(text, host);
  }
  const io::JsonValue root = io::parse_json(text, name, budget);
  return io::read_term(io::JsonField(root, name, budget));
}

Options input_choice_options() {
  return {
      {"--sweep", "KEY", "A key of the term that is given many values", Option::Count::any_number},
      {"--dimension", "D", "The length of x (default: the term's, or else several)"},
      {"--gamma", "G", "Only this step size (default: many)", Option::Count::any_number},
      {"--dtype", "TYPE", "Inputs of this type: float64 (the default), float32 or int64",
       Option::Count::any_number},
      {"--cases", "N", "How many inputs of each type (default: up to 1000)"},
      {"--seed", "S", "Chooses the inputs (default: 0)"}};
}

prox::Request stated_inputs(const Arguments& arguments, std::optional<terms::Description> term) {
  constexpr std::uint64_t kMostCoordinates = 10'000;
  constexpr std::uint64_t kMostNumbers = 2'000'000;
  prox::Request request{.term = std::move(term),
                        .swept = arguments.all("--sweep"),
                        .dimension = arguments.whole("--dimension", 1, kMostCoordinates),
                        .seed = arguments.whole("--seed").value_or(0)};
  if (!request.term && !request.swept.empty()) throw InputError("--sweep needs a term");
  if (request.term) require_sweepable(*request.term, request.swept);
  const std::size_t dimension =
      request.dimension.value_or(request.term ? dimension_of(*request.term).value_or(20) : 20);
  if (dimension > kMostCoordinates) {
    throw InputError(
        fmt::format("TERM: it has {} coordinates, and inputs are chosen for at most {}", dimension,
                    kMostCoordinates));
  }
  request.cases = arguments.whole("--cases", 1, kMostNumbers / dimension);
  for (const std::string& text : arguments.all("--gamma")) {
    const Rational gamma = number_in("--gamma", text);
    if (gamma < terms::two_to(-100) || gamma > terms::two_to(100)) {
      throw InputError("--gamma: " + excerpt(text) + " is not between 2^-100 and 2^100");
    }
    request.gammas.emplace_back(round_to<double>(gamma));
  }
  if (arguments.has("--dtype")) request.dtypes.clear();
  for (const std::string& name : arguments.all("--dtype"))
    request.dtypes.push_back(dtype_named(name));
  return request;
}

}  // namespace proxcheck::requests
