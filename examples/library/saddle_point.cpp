// min over y, max over z of the mean of y²/2 + qyz − z²/2 + by − cz, for two choices of (q, b, c).
#include <iostream>

#include <proxcheck/solvers.hpp>

int main() try {
  using Matrix = Eigen::MatrixXd;
  using Vector = Eigen::VectorXd;
  const auto saddle = [](double q, double b, double c) {
    return proxcheck::affine_operator(Matrix{{1, q}, {-q, 1}}, Vector{{b, c}});
  };
  proxcheck::FiniteSumFamily<double> family(
      proxcheck::uniform_sum<double>({saddle(1, -2, 3), saddle(3, -4, -1)}), /*gamma=*/0.15);
  proxcheck::Sampler sampler(family.size(), /*p=*/0, /*seed=*/1);

  auto state = proxcheck::PointSaga::start(family, {Vector::Zero(2)});
  for (int k = 0; k < 300; ++k) proxcheck::PointSaga::step(family, state, sampler.next());

  std::cout << "y = " << state.x[0] << ", z = " << state.x[1] << '\n';
  return (state.x - Vector{{1, 1}}).norm() < 1e-9 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
