#include "python/native/definitions.hpp"

#include "io/method_reader.hpp"
#include "python/native/values.hpp"
#include "reports/method_json.hpp"

namespace proxcheck::python {

Object simplify_formula(const Object& text) {
  return text_of(Formula::parse(text_in(text)).text());
}

Object read_method(const Object& json) {
  const auto scheme = std::make_shared<const Scheme>(parse_method_json(text_in(json), ""));
  return tuple_of(handle_of<requests::Value>(scheme), text_of(json_text(method_json(*scheme))));
}

Object read_theorem(const Object& json) {
  const auto theorem = std::make_shared<const Theorem>(parse_theorem_json(text_in(json), ""));
  return tuple_of(handle_of<requests::Value>(theorem), text_of(json_text(theorem_json(*theorem))),
                  text_of(theorem->statement()));
}

}  // namespace proxcheck::python
