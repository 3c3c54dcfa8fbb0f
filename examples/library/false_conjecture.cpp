// A plausible conjecture, as a second bound on a shipped method: Theorem 3's factor also holds for
// the plain sum ‖x − x*‖² + ‖w − x*‖². It is false, and this prints a shrunk witness.
#include <iostream>

#include <proxcheck/theorems.hpp>

namespace pc = proxcheck;

int main() try {
  pc::Catalogue catalogue = pc::shipped_catalogue();
  pc::Bound conjecture = catalogue.subject.about("l-svrp");
  conjecture.id = "plain-sum";
  conjecture.title = "The conjecture";
  conjecture.proofs = {};
  conjecture.lyapunov = [](const pc::Parameters& /*c*/) {
    return pc::squared(pc::deviation::x()) + pc::squared(pc::deviation::vector());
  };
  catalogue.add(conjecture);

  const pc::ClaimResult result =
      pc::verify(catalogue, {.prefixes = {"plain-sum.step"}}).claims.front();
  if (!result.tally.witness) return 1;
  std::cout << result.reason() << '\n'
            << pc::json_text(pc::instance_json(result.tally.witness->instance));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
