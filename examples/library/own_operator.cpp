// An operator that proxcheck does not ship, A_i(x) = x·|x| + x ± 1, and Theorem 1 checked on it.
// The term x·|x| is monotone and is zero at x* = 0, so μ and σ* are those of `builtin:tight`.
#include <iostream>

#include <proxcheck/theorems.hpp>

namespace pc = proxcheck;

class Drag : public pc::Family<pc::Real> {
 public:
  explicit Drag(const pc::Rational& gamma) : gamma_(gamma) {}

  [[nodiscard]] std::size_t size() const override { return 2; }
  [[nodiscard]] const pc::Real& gamma() const override { return gamma_; }
  void set_gamma(const pc::Real& gamma) override { gamma_ = gamma; }

  void mean_element(const Point& x, Point& out) override { out = x * (abs(x[0]) + 1); }
  void element(Sample i, const Point& x, Point& out) override {
    mean_element(x, out);
    out[0] += offset(i);
  }
  void resolvent(Sample i, const Point& z, Point& out) override {
    const pc::Real r = z[0] - gamma_ * offset(i);
    const pc::Real b = 1 + gamma_;
    out = Point::Constant(1, 2 * r / (b + sqrt(b * b + 4 * gamma_ * abs(r))));
  }

 private:
  static int offset(Sample i) { return i == 0 ? 1 : -1; }
  pc::Real gamma_;
};

pc::Outcome check_step(const pc::Trial& trial) {
  const pc::Application theorem = trial.application();
  pc::Setup setup = theorem.setup;
  setup.own_family = [&] { return std::make_unique<Drag>(theorem.setup.gamma); };
  return pc::decide_outcome([&](pc::Outcome& outcome) {
    pc::Process process(setup);
    const pc::RealState start = process.start(theorem.start);
    outcome.require_at_most(process.expect_next(start, theorem.lyapunov),
                            theorem.lyapunov(start) * theorem.factor + theorem.noise, "E V+");
  });
}

int main(int argc, char** argv) try {
  // The step size and the start are left unstated, so they are swept, and shrunk on a failure.
  const auto generate = [](const pc::Dice&) { return pc::Case{pc::builtin_problem("tight")}; };
  const pc::Catalogue catalogue{pc::shipped_catalogue().subject,
                                {{.id = "drag",
                                  .statement = "Theorem 1 holds with a quadratic drag.",
                                  .method = "sppm",
                                  .generate = generate,
                                  .check = check_step}}};
  const pc::Document result = pc::document_of(pc::verify(catalogue, {}));
  std::cout << result.text;
  if (argc > 1) pc::write_file_set(argv[1], pc::report_files(result, {"verify", "own_operator"}));
  return result.verdict == pc::Verdict::holds ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
