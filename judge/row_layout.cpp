#include "judge/row_layout.hpp"

#include <utility>

#include "src/error.hpp"

namespace proxcheck::judge {

RelaidTrace::RelaidTrace(TraceSource& source, const std::set<Convention>& conventions)
    : source_(source), draws_ahead_(conventions.contains(Convention::draws_ahead)) {
  const bool is_start = conventions.contains(Convention::first_row_is_start);
  const bool is_step = conventions.contains(Convention::first_row_is_step);
  if (is_start && is_step) throw InputError("the first row cannot be both the start and a step");
  if (is_start || is_step) first_k_ = is_start ? 0 : 1;
}

bool RelaidTrace::next(TraceRow& row) {
  if (!source_.next(row)) return false;
  if (!read_first_k_) read_first_k_ = row.k;
  if (first_k_) row.k = row.k - *read_first_k_ + *first_k_;
  if (!draws_ahead_) return true;
  if (std::exchange(ahead_.k, row.k + 1) != row.k) ahead_ = {.k = row.k + 1};
  std::swap(row.index, ahead_.index);
  std::swap(row.coin, ahead_.coin);
  std::swap(row.more_coins, ahead_.more_coins);
  std::swap(row.batch, ahead_.batch);
  return true;
}

void RelaidTrace::rewind() {
  source_.rewind();
  ahead_ = {};
}

std::vector<std::set<Convention>> other_layouts(TraceSource& trace) {
  TraceRow first;
  trace.rewind();
  if (trace.numbering() == Numbering::certain || !trace.next(first) || first.k > 1) return {};
  if (first.k == 0) return {{Convention::first_row_is_step}, {Convention::draws_ahead}};
  return {{Convention::first_row_is_start},
          {Convention::first_row_is_start, Convention::draws_ahead}};
}

}  // namespace proxcheck::judge
