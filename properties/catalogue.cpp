#include "properties/catalogue.hpp"

#include <algorithm>
#include <array>

#include "properties/claims/claims.hpp"

namespace proxcheck {

void Catalogue::add(Guarantee guarantee) {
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
    return catalogue;
  }();
  return shipped;
}

}  // namespace proxcheck
