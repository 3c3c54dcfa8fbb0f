#include "judge/recorded/dials.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace proxcheck::judge {
namespace {

using DialKind = Scheme::Source::Kind;
using Turn = std::function<void(Scheme&, const Rational& factor)>;

Dial dial(std::string id, std::string name, const Turn& turn) {
  return {std::move(id), std::move(name), [turn](Wide factor) {
            const Rational exact = to_rational(narrowed(factor));
            return Fault{.revise = [turn, exact](Scheme& scheme) { turn(scheme, exact); }};
          }};
}

void scale_source(Scheme& scheme, std::size_t source, const Rational& factor) {
  const auto scale = [&](Combination& value) {
    const auto term = value.terms.find(source);
    if (term != value.terms.end()) term->second = term->second * factor;
  };
  for (Scheme::Source& other : scheme.sources) scale(other.argument);
  for (Scheme::Update& update : scheme.branches) {
    std::ranges::for_each(update.vectors, scale);
    for (Scheme::RowUpdate& row : update.rows) scale(row.point);
  }
}

void scale_lead(Scheme& scheme, std::size_t r, const Rational& factor) {
  for (Scheme::Update& update : scheme.branches) {
    Combination& value = update.vectors[r];
    const bool stays = std::ranges::any_of(value.terms, [&](const auto& term) {
      const Scheme::Source& source = scheme.sources[term.first];
      return value.terms.size() == 1 && source.kind == DialKind::vector && source.position == r;
    });
    if (!stays) value = value + (value - update.vectors.front()) * Formula(factor - 1);
  }
}

std::string callee_name(const Callee& of) {
  if (of.part == Part::shared) return "R";
  return fmt::format("{}[{}]", of.part == Part::rest ? 'F' : 'A',
                     of.fixed ? std::to_string(*of.fixed) : "i");
}

/// Empty for what is no value of an operator and no mean.
std::string source_name(const Scheme& scheme, const Scheme::Source& source) {
  if (source.kind == DialKind::element) return "an element of " + callee_name(source.of);
  if (source.kind == DialKind::mean_element) return "the mean of the operators";
  if (source.kind == DialKind::stored)
    return "the stored element of " + scheme.tables[source.position].name;
  if (source.kind == DialKind::stored_mean || source.kind == DialKind::row_mean)
    return "the mean over " + scheme.tables[source.position].name;
  return {};
}

/// Whether it sets the draws or an allowed error, and so is not for the iterates to show.
bool is_only_a_limit(const Scheme& scheme, const std::string& key) {
  return (scheme.sampling == Sampling::batch && scheme.batch.mentions(key)) ||
         std::ranges::any_of(scheme.sources, [&](const Scheme::Source& source) {
           return source.is_inexact() && source.step.mentions(key);
         });
}

}  // namespace

std::vector<Dial> dials_of(const Scheme& scheme) {
  std::vector<Dial> dials;
  Scheme steps = scheme;
  steps.coins.clear();
  steps.weights.clear();
  for (const std::string& key : scheme.parameters) {
    if (key == symbol::kGamma || !steps.mentions(key) || is_only_a_limit(scheme, key)) continue;
    dials.push_back(dial("parameter-misscaled", "the parameter " + name_in_key(key),
                         [key](Scheme& own, const Rational& factor) {
                           for (Rational& value : own.values[key]) value *= factor;
                         }));
  }
  for (std::size_t r = 1; r < scheme.vectors.size(); ++r) {
    dials.push_back(dial("momentum-misscaled", "the distance of " + scheme.vectors[r] + " from x",
                         [r](Scheme& own, const Rational& f) { scale_lead(own, r, f); }));
  }
  for (std::size_t s = 0; s < scheme.sources.size(); ++s) {
    const Scheme::Source& source = scheme.sources[s];
    if (source.kind == DialKind::resolvent) {
      dials.push_back(dial("step-misscaled",
                           "the step of the resolvent of " + callee_name(source.of),
                           [s](Scheme& own, const Rational& factor) {
                             own.sources[s].step = own.sources[s].step * factor;
                           }));
    } else if (std::string name = source_name(scheme, source); !name.empty()) {
      dials.push_back(dial(name.starts_with("the mean") ? "mean-misscaled" : "element-misscaled",
                           name, [s](Scheme& own, const Rational& f) { scale_source(own, s, f); }));
    }
  }
  return dials;
}

}  // namespace proxcheck::judge
