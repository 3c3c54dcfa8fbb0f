#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/prox_documents.hpp"
#include "src/terms/catalogue/evaluator.hpp"
#include "src/terms/catalogue/samples.hpp"

namespace proxcheck {
namespace {

constexpr std::string_view kCatalogueHead = R"(# Terms

<!-- `proxcheck terms` writes this page. -->

A *term* is a function of x, given by its `kind` and that kind's keys. This one is 3·Σ h(xⱼ − 1), for Huber's h:

```json
{"kind": "huber", "delta": 0.5, "weight": 3, "center": 1}
```

[`prox` and `check-prox`](prox.md) take any term, and an [operator](operators.md) takes the convex ones. An *indicator* is 0 on
its set and infinite elsewhere. A matrix is held in x row by row, and coordinates count from 0.

A prox is *exact* if it is always a fraction. One that is *enclosed* is a proven interval, or a fraction where the roots that it
takes, singular values among them, are fractions. The last column says how [operators](operators.md#what-is-computed) treat the term.

| kind | function | keys | prox | in an operator |
|---|---|---|---|---|
)";

constexpr std::string_view kCatalogueTail = R"(
A key marked * is one number, or a list with one for each coordinate.

## Keys that any term takes

With these the function is weight·f(scale·(x − center)) + linear·x.

| key | default | meaning |
|---|---|---|
| `weight` | 1 | At least 0, and positive for a function that is infinite somewhere. For a sum over coordinates it may be a list |
| `center`* | 0 | |
| `scale` | 1 | Any number but 0 |
| `linear`* | 0 | |
| `coordinates` | all | The term acts on these, in this order, and its lists have one entry for each of them |
)";

std::string key_text(const terms::Key& key) {
  constexpr std::array kRanges{"", " ≠ 0", " ≥ 0", " > 0", " > 1", " in (0, 1)", " ≥ 0", "", ""};
  constexpr std::array kForms{"",
                              "*",
                              ": a list",
                              ": a list",
                              ": a list of rows",
                              ": a whole number",
                              ": rows and columns",
                              "",
                              ": lists of coordinates",
                              "",
                              ": a list"};
  const bool shows_range = key.form == terms::Form::number || key.form == terms::Form::each;
  return fmt::format("`{}`{}{}", key.name, kForms.at(static_cast<std::size_t>(key.form)),
                     shows_range ? kRanges.at(static_cast<std::size_t>(key.range)) : "");
}

std::string_view form_in_operators(const terms::Description& term) {
  Operator<Rational> op{.dimension = terms::kExampleDimension};
  add_listed(term, op);
  if (op.is_affine()) return "affine";
  if (op.has<terms::staircase>()) return "staircase";
  if (op.has<terms::curved>()) return "smooth";
  return op.has<terms::wall>() ? "wall" : "opaque";
}

std::string catalogue_row(const terms::Kind& kind) {
  const terms::Description example = example_of(kind);
  const terms::Traits traits = function_of(example, terms::kExampleDimension)->traits;
  std::vector<std::string> keys;
  bool is_compound = false;
  for (const terms::Key& key : kind.keys) {
    keys.push_back(key_text(key));
    is_compound = is_compound || key.form == terms::Form::term || key.form == terms::Form::terms;
  }
  std::string function;
  for (const char c : kind.function) function += c == '|' ? "\\|" : std::string(1, c);
  const std::string_view prox = traits.rational ? "exact" : "enclosed";
  const std::string_view form = traits.convex ? form_in_operators(example) : "no: not convex";
  return fmt::format("| `{}` | {} | {} | {} | {} |\n", kind.name, function, fmt::join(keys, "; "),
                     is_compound ? "by its parts" : prox, is_compound ? "by its parts" : form);
}

}  // namespace

std::string catalogue_page() {
  std::string page(kCatalogueHead);
  for (const terms::Kind& kind : terms::all_kinds()) page += catalogue_row(kind);
  return page + std::string(kCatalogueTail);
}

}  // namespace proxcheck
