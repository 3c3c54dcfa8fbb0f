#include "src/schemes/registry.hpp"

#include <algorithm>

#include "src/schemes/from_template.hpp"

namespace proxcheck {

const std::vector<Scheme>& known_schemes() {
  static const std::vector<Scheme> known = std::apply(
      []<class... M>(M...) {
        return std::vector{scheme_from_template<M>()..., minibatch_point_saga()};
      },
      MethodTemplates{});
  return known;
}

const Scheme& scheme_named(std::string_view name) {
  const auto found = std::ranges::find(known_schemes(), name, &Scheme::name);
  if (found != known_schemes().end()) return *found;
  throw InputError("unknown method '" + std::string(name) + "'; choose one of " + scheme_names());
}

const Scheme* known_as(const Scheme& scheme) {
  for (const Scheme& known : known_schemes()) {
    if (&known == &scheme || is_same_step(scheme, known)) return &known;
  }
  return nullptr;
}

std::string scheme_names() {
  std::string names;
  for (const Scheme& scheme : known_schemes()) names += (names.empty() ? "" : ", ") + scheme.name;
  return names;
}

}  // namespace proxcheck
