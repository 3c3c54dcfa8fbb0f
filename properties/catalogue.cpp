#include "properties/catalogue.hpp"

#include <algorithm>
#include <array>

#include "properties/claims/claims.hpp"

namespace proxcheck {

void Catalogue::add(Bound guarantee) {
  for (const Bound& known : subject.guarantees) {
    if (known.id != guarantee.id || known.method.shape.name != guarantee.method.shape.name)
      continue;
    throw InputError(std::string(known.method.shape.name) + " already has a bound with the id '" +
                     known.id + "'");
  }
  add_inclusion_claim(guarantee, claims);
  add_contraction_claims(guarantee, claims);
  add_step_size_claims(guarantee, claims);
  subject.guarantees.push_back(std::move(guarantee));
}

const Catalogue& shipped_catalogue() {
  static const Catalogue shipped = [] {
    Catalogue catalogue;
    for (const auto add :
         {add_lemma1, add_theorem1, add_theorem2, add_theorem3, add_theorem4, add_saga_energy,
          add_similarity, add_prior_bounds, add_precision, add_errata}) {
      add(catalogue);
    }
    std::stable_partition(catalogue.claims.begin(), catalogue.claims.end(),
                          [](const Claim& claim) { return claim.id.starts_with("lemma1."); });
    const auto of_paper = std::ssize(catalogue.claims);
    for (const auto add : {add_better_rates, add_minibatch_bound, add_listed_terms}) add(catalogue);
    std::for_each(catalogue.claims.begin() + of_paper, catalogue.claims.end(),
                  [](Claim& claim) { claim.on_request = true; });
    return catalogue;
  }();
  return shipped;
}

}  // namespace proxcheck
