#include "oracle/verified/floating.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "src/interruption.hpp"

namespace proxcheck::verified {

Doubles plain_product(const Doubles& a, const Doubles& b) {
  InterruptionScope::check();
  return a * b;
}

void add_lower_product(const Doubles& a, const Doubles& b, Doubles& sum) {
  sum.triangularView<Eigen::Lower>() += a * b.transpose();
}

std::optional<Doubles> propose_cholesky(const Doubles& a) {
  const Eigen::LLT<Doubles> factored(a);
  if (factored.info() != Eigen::Success || !factored.matrixLLT().allFinite()) return std::nullopt;
  return Doubles(factored.matrixL());
}

Vector<double> solve_by_cholesky(const Doubles& factor, const Vector<double>& b) {
  const auto lower = factor.triangularView<Eigen::Lower>();
  return lower.transpose().solve(lower.solve(b));
}

Doubles propose_inverse(const Doubles& a) { return a.partialPivLu().inverse(); }

Vector<double> propose_eigenvalues(const Doubles& a) {
  return Eigen::SelfAdjointEigenSolver<Doubles>(a, Eigen::EigenvaluesOnly).eigenvalues();
}

Eigensystem propose_eigensystem(const Doubles& a) {
  const Eigen::SelfAdjointEigenSolver<Doubles> solver(a);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

// Column by column: one that the earlier ones explain gives a null vector.
Doubles propose_null_space(const Doubles& a) {
  constexpr double kUnexplained = 1e-7;
  const Index d = a.rows();
  Doubles factor = Doubles::Identity(d, d);
  std::vector<Vector<double>> found;
  Vector<double> kept = Vector<double>::Zero(d);
  for (Index j = 0; j < d; ++j) {
    const auto lower = std::as_const(factor).triangularView<Eigen::Lower>();
    const Vector<double> row = lower.solve(a.col(j).cwiseProduct(kept)).cwiseProduct(kept);
    const double rest = a(j, j) - row.squaredNorm();
    if (rest > kUnexplained * a(j, j)) {
      factor.row(j) = row;
      factor(j, j) = std::sqrt(rest);
      kept[j] = 1;
    } else {
      found.emplace_back(lower.transpose().solve(-row))[j] = 1;
    }
  }
  Doubles columns(d, std::ssize(found));
  for (Index k = 0; k < columns.cols(); ++k) columns.col(k) = at(found, k);
  return columns;
}

}  // namespace proxcheck::verified
