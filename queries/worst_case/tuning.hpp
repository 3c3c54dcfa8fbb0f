#pragma once

#include "queries/worst_case/question.hpp"

namespace proxcheck::worst_case {

/// What the paper, or the shipped bound of another method, guarantees.
struct Published {
  std::string theorem;
  Rational gamma;  ///< its own best step, where the question's is searched for
  Rational factor;
};

/// Empty if there is no such bound, or if the class lacks its constants.
std::optional<Published> published_for(const Question& question);

/// The method at the question's values, with the theorem's claim if there is one.
Contraction claim_of(const Question& question);

/// The class that a rate is about: without noise, if the method has any. A method that does not
/// rest at the solution even then is Inexpressible.
ProblemClass rate_class(const Question& question, const Step& step);

/// The question's values, with those that it leaves open chosen for the least factor. A theorem
/// that has a best step of its own gets that. It is an InputError if no finite step is best.
Values best_values(const Question& question);

}  // namespace proxcheck::worst_case
