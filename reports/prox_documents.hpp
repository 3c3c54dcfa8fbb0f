#pragma once

#include "judge/prox/trial.hpp"
#include "reports/document.hpp"

namespace proxcheck {

/// A prox, and another minimiser if there is one.
struct ProxValue {
  terms::Description term;
  Rational gamma;
  terms::Spans prox;
  bool is_convex;
  std::optional<terms::Spans> other{};
};

Document document_of(const ProxValue& value);
Document document_of(const prox::Findings& findings);
std::string junit_of(const prox::Findings& findings);

/// The term, gamma and x, in doubles, as a function is asked them.
Json question_json(const prox::Question& question);
Json doubles_json(const terms::Point& x);

/// The page of terms, in Markdown.
std::string catalogue_page();

}  // namespace proxcheck
