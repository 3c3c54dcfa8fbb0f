#include "judge/steps/table_entries.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "src/methods/faults.hpp"

namespace proxcheck::judge {

TableEntries::TableEntries(const Setting& setting) : setting_(setting) {
  if (!setting.accepts(Convention::loss_only_table)) return;
  for (const Operator<Wide>& op : setting.model.sum().operators) {
    parts_.push_back({.dimension = op.dimension, .loss = op.loss});
    // What the resolvent leaves once the ℓ2 term is taken off still holds the other kinks.
    if (setting.entries != Entries::resolvent) continue;
    parts_.back().abs = op.abs;
    parts_.back().box = op.box;
    parts_.back().terms = op.terms;
  }
}

const Operator<Wide>& TableEntries::stored(std::size_t i) const {
  return parts_.empty() ? setting_.model.op(i) : parts_[i];
}

Estimate TableEntries::start(std::size_t i, const Estimate& x0) {
  if (setting_.accepts(Convention::zero_table)) return setting_.stated({});
  if (!setting_.run.a0.empty()) return setting_.stated(setting_.run.a0[i]);
  Estimate entry;
  if (!evaluate(i, setting_.starting_point(i, x0), entry)) {
    throw DomainError(fmt::format(
        "the table needs an element of operator {} at the start, which is outside its domain", i));
  }
  return entry;
}

bool TableEntries::evaluate(std::size_t i, const Estimate& x, Estimate& entry) {
  range_.find(stored(i), x.value, x.radius, setting_.roundoff);
  const Wide size = setting_.model.conditioning().size(i).at_norm(x.value.norm());
  const Wide normal = size + setting_.model.conditioning().mean_size().at_norm(x.value.norm());
  spread(i, x, setting_.entries == Entries::any ? normal : 0, entry);
  entry.radius.array() += setting_.roundoff.share * setting_.roundoff.margin * size;
  return !range_.outside;
}

void TableEntries::enclose(std::size_t i, const Estimate& x, const WideVector& kink_reach,
                           Estimate& entry) {
  range_.find(stored(i), x.value, kink_reach, setting_.roundoff);
  spread(i, x, std::numeric_limits<double>::max(), entry);
}

/// Turns the range into an estimate, with no slack wider than `widest`.
void TableEntries::spread(std::size_t i, const Estimate& x, Wide widest, Estimate& entry) {
  const auto low = range_.low.cwiseMax(-widest);
  const auto high = range_.high.cwiseMin(widest);
  entry.value = range_.element + (low + high) / 2;
  entry.radius = (high - low) / 2;
  setting_.model.conditioning().add_variation(i, x.radius, entry.radius);
  if (!range_.ridge) return;
  for (const auto& [j, half] : range_.ridge->sparse_normal(-0.5)) {
    entry.value[j] += half;
    entry.radius[j] += abs(half);
  }
}

Stepper<Wide> TableEntries::applied_to(Stepper<Wide> method) {
  if (setting_.entries != Entries::resolvent) {
    return with_table_entry(std::move(method),
                            [this](std::size_t i, const WideVector& x, WideVector& slot) {
                              range_.find(stored(i), x, x * 0, setting_.roundoff);
                              slot = range_.element;
                            });
  }
  if (parts_.empty()) return method;
  return with_table_entry(std::move(method),
                          [this](std::size_t i, const WideVector& x, WideVector& slot) {
                            const Operator<Wide>& op = setting_.model.op(i);
                            slot -= x * op.shift;
                            if (op.matrix.size() != 0) slot -= product(op.matrix, x);
                            if (op.offset.size() != 0) slot -= op.offset;
                          });
}

}  // namespace proxcheck::judge
