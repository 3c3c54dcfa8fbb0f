#include "properties/own/affine_maps.hpp"

#include <cmath>

namespace proxcheck::own {
namespace {

/// From an affine map's values on the basis to its matrix.
void subtract_last_column(RealMatrix& values) {
  const Index last = values.cols() - 1;
  for (Index j = 0; j < last; ++j) values.col(j) -= values.col(last);
}

}  // namespace

bool AffineMaps::fits(const Applied& applied) {
  constexpr double kMostProducts = 1e8;
  const Setup& setup = applied.setup();
  return setup.draw_count() * std::pow(error_dimension(setup) + 1, 3) <= kMostProducts;
}

AffineMaps::AffineMaps(const Applied& applied) : applied_(&applied), process_(applied.setup()) {
  if (!fits(applied)) throw WorkLimit("the state is too large for its second moments");
  const Index size = error_dimension(applied.setup());
  for (Index j = 0; j <= size; ++j) {
    basis_.push_back(process_.start(
        start_with_error(applied.setup(), RealVector::Unit(size + 1, j), applied.solution())));
  }
}

RealVector AffineMaps::coordinates_of(const Start<ExactVector>& start) {
  RealVector coordinates = RealVector::Constant(order(), 1);
  coordinates.head(order() - 1) = error_of(process_.start(start), applied_->solution());
  return coordinates;
}

std::vector<Transition<Real>> AffineMaps::transitions(std::uint64_t k) {
  std::vector<Transition<Real>> all;
  for (Index j = 0; j < order(); ++j) {
    applied_->skip_to(at(basis_, j), k);
    std::size_t number = 0;
    process_.for_each_successor(
        at(basis_, j), [&](const RealState& next, const WeightedDraw& draw) {
          if (j == 0) all.push_back({draw.probability, RealMatrix(order(), order())});
          all[number++].map.col(j).head(order() - 1) = error_of(next, applied_->solution());
        });
  }
  for (Transition<Real>& transition : all) {
    subtract_last_column(transition.map);
    transition.map(order() - 1, order() - 1) = 1;
  }
  return all;
}

std::vector<RealMatrix> AffineMaps::squares(const Measure& measure) {
  std::vector<RealMatrix> all;
  for (const Measure::Square& square : measure.squares) {
    RealMatrix map(applied_->solution().size(), order());
    for (Index j = 0; j < order(); ++j)
      map.col(j) = applied_->deviation(measure, square, process_, at(basis_, j));
    subtract_last_column(map);
    add_gram(map, 1, all.emplace_back(order(), order()));
  }
  return all;
}

RealMatrix AffineMaps::matrix_of(const Measure& measure) {
  RealMatrix sum(order(), order());
  auto square = measure.squares.begin();
  for (const RealMatrix& own : squares(measure)) {
    for (Index j = 0; j < own.size(); ++j) {
      if (!own(j).is_zero()) sum(j).add_product(square->weight, own(j));
    }
    ++square;
  }
  return sum;
}

}  // namespace proxcheck::own
