#pragma once

#include <vector>

#include "oracle/worst_case/planar_moments.hpp"
#include "oracle/worst_case/problem_class.hpp"

namespace proxcheck::worst_case {

/// A planar member of a class, by numbers that may be anywhere in their ranges. The ends of those
/// ranges lie on the edge of the class, to any number of digits.
struct PlanarShape {
  struct Ray {
    double turn = 0;    ///< from −1 to 1: the tangent of half the angle at which it leaves μ
    double length = 0;  ///< from 0 to 1: the part of the way to the edge
  };

  std::vector<Ray> rays;  ///< of each group
  double split = 0.5;     ///< the first group's share, where a method draws from two
};

/// How many groups a member has for this step. It is 0 if the class may have no such member.
std::size_t planar_group_count(const Step& step, const ProblemClass& members);

/// In fractions the groups are proven to lie in the class. T is double or Rational.
template <class T>
std::vector<PlanarGroup<T>> planar_member(const Step& step, const ProblemClass& members,
                                          const PlanarShape& shape, int digits);

}  // namespace proxcheck::worst_case
