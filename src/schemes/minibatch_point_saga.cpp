#include "src/schemes/recorder.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {

/// Point-SAGA on b distinct operators at once (arXiv 2405.19951). With b = 1 it is Algorithm 4.
Scheme minibatch_point_saga() {
  return record("minibatch-point-saga", Sampling::batch, [](SymbolicStep& s) {
    s.row() = s.resolvent(s.gamma, s.x() + s.gamma * (s.stored() - s.stored_mean()));
    s.x() = s.average(s.row());
  });
}

}  // namespace proxcheck
