#include "reports/prox_documents.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"
#include "requests/term_argument.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_prox(const Arguments& arguments, Host& host) {
  constexpr int kShownBits = 144;
  const terms::Description term = stated_term(arguments, host);
  const Rational gamma = arguments.positive("--gamma").value_or(1);
  const ExactVector given = stated_point(arguments, "--x");
  if (given.size() == 0) throw InputError("--x: it has no coordinate");
  const terms::Point x(given.begin(), given.end());
  const terms::FunctionPtr f = about_the_term([&] { return function_of(term, x.size()); });
  ProxValue value{term, gamma, f->prox(x, {gamma, kShownBits}), f->traits.convex};
  if (!value.is_convex) {
    // Any other minimiser lies towards x, or beyond it.
    const terms::Point nearest = middle_of(value.prox);
    const terms::Point beyond =
        terms::moved(nearest, terms::two_to(kShownBits), terms::moved(x, -1, nearest));
    const terms::Spans other = f->prox(x, {gamma, kShownBits, &beyond});
    if (other != value.prox) value.other = other;
  }
  return {document_of(value)};
}

Reply answer_terms(const Arguments& arguments, Host& /*host*/) {
  if (!arguments.has("--names")) return {Listing{catalogue_page()}};
  std::string names;
  for (const terms::Kind& kind : terms::all_kinds()) names.append(kind.name) += '\n';
  return {Listing{names}};
}

}  // namespace

Command prox_command() {
  return {"prox", "Give a term's proximal point, exactly or within a proven enclosure",
          R"(prox '{"kind": "huber", "delta": 1}' --gamma 2 --x 1.5,-4)",
          joined({{term_option(),
                   {"--gamma", "G", "The step size (default: 1)"},
                   {"--x", "1,2,3", "The input", Option::Count::required}},
                  output_options()}),
          answer_prox};
}

Command terms_command() {
  return {"terms",
          "List the kinds of term, in Markdown",
          "terms",
          {{"--names", "", "Only their names"}},
          answer_terms};
}

}  // namespace proxcheck::requests
