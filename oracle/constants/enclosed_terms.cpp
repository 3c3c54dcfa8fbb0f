#include "oracle/arithmetic/real.hpp"
#include "src/terms/catalogue/evaluator.hpp"

namespace proxcheck::terms {

Vector<Real> unrounded(const Evaluator& evaluator, Ask ask, const Vector<Real>& x,
                       const Real& step) try {
  Spans box;
  for (const Real& entry : x) box.emplace_back(entry.lower(), entry.upper());
  const Accuracy accuracy{static_cast<int>(current_arithmetic().precision), true};
  const Spans answer = enclosed_answer(evaluator, ask, box, {step.lower(), step.upper()}, accuracy);
  Vector<Real> out(std::ssize(answer));
  Real* next = out.data();
  for (const auto& [lower, upper] : answer) *next++ = Real::hull(lower, upper);
  return out;
} catch (const Unenclosed& error) {
  throw Imprecise(error.what());
}

}  // namespace proxcheck::terms
