// A plausible conjecture with a Lyapunov function of its own: whenever Theorem 3 contracts, L-SVRP
// also shrinks the plain sum ‖x − x*‖² + ‖w − x*‖² in expectation. It is false, and this prints a
// shrunk witness.
#include <iostream>

#include <proxcheck/theorems.hpp>

namespace pc = proxcheck;

pc::Outcome check_plain_sum(const pc::Trial& trial) {
  const pc::Application theorem = trial.application();
  pc::need(theorem.factor < 1, "Theorem 3 does not contract at this step");
  return pc::decide_outcome([&](pc::Outcome& outcome) {
    pc::Process process(theorem.setup);
    const pc::RealVector& solution = theorem.lyapunov.solution;
    const auto sum = [&](const pc::RealState& state) {
      return pc::squared_distance(state.x, solution) + pc::squared_distance(state.w[0], solution);
    };
    const pc::RealState start = process.start(theorem.start);
    outcome.require_at_most(process.expect_next(start, sum), sum(start), "the sum");
  });
}

int main() try {
  const pc::Catalogue catalogue{pc::shipped_catalogue().subject,
                                {{.id = "plain-sum",
                                  .statement = "L-SVRP shrinks the sum of its two errors.",
                                  .method = "l-svrp",
                                  .generate = pc::problems({}),
                                  .check = check_plain_sum}}};
  const pc::ClaimResult result = pc::verify(catalogue, {}).claims.front();
  if (!result.tally.witness) return 1;
  std::cout << result.reason() << '\n'
            << pc::json_text(pc::instance_json(result.tally.witness->instance));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
