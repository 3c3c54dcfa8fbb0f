#pragma once

// The methods in float and double. Link proxcheck::solvers, which needs only Eigen.
//
//   Operator, FiniteSum, uniform_sum   a problem
//   FiniteSumFamily, Family            a problem at a step size, or operators of your own
//   Sppm, SppmOc, LSvrp, PointSaga     each has `start` and `step`
//   Sampler                            seeded draws, the same on every platform
#include "src/methods/l_svrp.hpp"
#include "src/methods/point_saga.hpp"
#include "src/methods/sampler.hpp"
#include "src/methods/sppm_oc.hpp"
#include "src/operators/finite_sum.hpp"
