#include "io/method/definitions.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {

void require_format(const JsonField& root, std::string_view format) {
  const JsonField stated = root.at("format");
  if (stated.string() == format) return;
  stated.fail("is " + excerpt(stated.string()) + ", but " + excerpt(format) + " is needed here");
}

std::vector<JsonField> items_under(const JsonField& parent, std::string_view key,
                                   std::size_t most) {
  const std::optional<JsonField> list = parent.find(key);
  if (!list) return {};
  if (list->size() > most) list->fail(fmt::format("has more than the limit of {} items", most));
  std::vector<JsonField> items;
  for (std::size_t i = 0; i < list->size(); ++i) items.push_back(list->item(i));
  return items;
}

std::string read_title(const JsonField& field) {
  std::string joined = field.string();
  std::ranges::replace(joined, '-', '_');
  if (!is_identifier(joined) || field.string().starts_with('-'))
    field.fail(excerpt(field.string()) + " cannot be a name; use letters, digits, '_' and '-'");
  return field.string();
}

std::string read_identifier(const JsonField& field) {
  if (!is_identifier(field.string()))
    field.fail(excerpt(field.string()) + " cannot be a name; use letters, digits and '_'");
  return field.string();
}

Formula read_formula(const JsonField& field) {
  if (field.is_number()) return field.number();
  const std::string& text = field.string();
  return field.placed([&text] { return Formula::parse(text); });
}

std::vector<Rational> read_numbers(const JsonField& field) {
  if (!field.is_list()) return {field.number()};
  if (field.size() == 0) field.fail("needs at least one number");
  std::vector<Rational> numbers;
  for (std::size_t i = 0; i < field.size(); ++i) numbers.push_back(field.item(i).number());
  return numbers;
}

std::vector<DeclaredParameter> read_parameters(const JsonField& root) {
  std::vector<DeclaredParameter> parameters;
  for (const JsonField& field : items_under(root, "parameters", kMostNamesInMethod)) {
    field.allow_keys({"name", "for", "default"});
    DeclaredParameter parameter{read_identifier(field.at("name"))};
    if (std::ranges::count(parameters, parameter.name, &DeclaredParameter::name) != 0)
      field.fail("the parameter " + parameter.name + " is listed twice");
    if (const auto each = field.find("for")) {
      if (!each->is_word("i")) each->fail("must be \"i\"");
      parameter.is_list = true;
    }
    if (const auto value = field.find("default"))
      parameter.values = parameter.is_list ? read_numbers(*value) : std::vector{value->number()};
    parameters.push_back(std::move(parameter));
  }
  return parameters;
}

Places read_places(const JsonField& root) {
  constexpr std::size_t kLongestPlace = 200;
  Places places;
  if (const auto field = root.find("places")) {
    for (const std::string& subject : field->keys(kMostPlacesInMethod))
      places.of[subject] = printable(field->at(subject).string(), kLongestPlace);
  }
  return places;
}

}  // namespace proxcheck::io
