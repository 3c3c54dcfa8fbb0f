// A plausible conjecture with a Lyapunov function of its own: whenever Theorem 2 contracts, SPPM-OC
// also shrinks the residual ‖A(x)‖² in expectation. It is false, and this prints a shrunk witness.
#include <iostream>

#include <proxcheck/properties/verify.hpp>
#include <proxcheck/reports/json.hpp>

namespace pc = proxcheck;

pc::Outcome check_residual(const pc::Trial& trial) {
  const pc::Application theorem = trial.application();
  pc::need(theorem.factor < 1, "Theorem 2 does not contract at this step");
  return pc::decide_outcome([&](pc::Outcome& outcome) {
    pc::Process process(theorem.setup);
    const auto residual = [&](const pc::RealState& state) {
      pc::RealVector a;
      process.family().mean_element(state.x, a);
      return pc::squared_norm(a);
    };
    const pc::RealState start = process.start(theorem.start);
    outcome.require_at_most(process.expect_next(start, residual), residual(start), "E|A(x+)|^2");
  });
}

int main() try {
  const pc::Catalogue catalogue{pc::shipped_catalogue().subject,
                                {{.id = "residual",
                                  .statement = "SPPM-OC shrinks the residual.",
                                  .method = "sppm-oc",
                                  .generate = pc::problems({}),
                                  .check = check_residual}}};
  const pc::ClaimResult result = pc::verify(catalogue, {}).claims.front();
  if (!result.tally.witness) return 1;
  std::cout << result.reason() << '\n'
            << pc::json_text(pc::instance_json(result.tally.witness->instance));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
