#include "oracle/expectation/method.hpp"

#include <memory>
#include <utility>

#include "src/schemes/steppers.hpp"

namespace proxcheck {
namespace {

/// The function carries its scheme, so that whoever replaces the one loses the other.
template <class Function>
struct Recorded {
  std::shared_ptr<const Scheme> scheme;
  Function run;

  template <class... Arguments>
  auto operator()(Arguments&&... arguments) const {
    return run(std::forward<Arguments>(arguments)...);
  }
};

template <class Function>
const Scheme* scheme_behind(const Function& function) {
  const auto* recorded = function.template target<Recorded<Function>>();
  return recorded == nullptr ? nullptr : recorded->scheme.get();
}

}  // namespace

Method Method::of(const Scheme& scheme) {
  const auto kept = std::make_shared<const Scheme>(scheme);
  const auto [start, step] = stepper_of<Real>(scheme);
  return {kept->shape(),
          {Recorded<decltype(enclosed.start)>{kept, start},
           Recorded<decltype(enclosed.step)>{kept, step}},
          stepper_of<double>(scheme),
          stepper_of<float>(scheme)};
}

const Scheme* Method::scheme() const {
  const Scheme* found = scheme_behind(enclosed.step);
  if (found == nullptr || found != scheme_behind(enclosed.start)) return nullptr;
  MethodShape own = found->shape();
  own.name = shape.name;
  return own == shape ? found : nullptr;
}

}  // namespace proxcheck
