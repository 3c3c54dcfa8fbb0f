#include "oracle/worst_case/matrix_inequality.hpp"

#include <algorithm>
#include <set>

namespace proxcheck::worst_case {
namespace {

/// Of every row that has an entry.
std::map<std::size_t, Linear> diagonal_of(const MatrixInequality::Entries& entries,
                                          const Rational& s) {
  std::map<std::size_t, Linear> diagonal;
  for (const auto& [place, entry] : entries) {
    diagonal[place.first];
    Linear& sum = diagonal[place.second];
    if (place.first == place.second) sum = entry.value + s * entry.slope;
  }
  return diagonal;
}

}  // namespace

Rational value_at(const Linear& sum, const Assignment& point) {
  Rational value;
  for (const auto& [unknown, factor] : sum.terms) {
    if (unknown == 0) value += factor;
    if (unknown != 0 && point.contains(unknown)) value += factor * point.at(unknown);
  }
  return value;
}

void MatrixInequality::add(std::size_t unknown, std::size_t offset, const Form& value,
                           const Form& slope) {
  for (const auto& [place, entry] : value.terms) {
    entries_[{place.first + offset, place.second + offset}].value.add(unknown, entry);
  }
  for (const auto& [place, entry] : slope.terms) {
    entries_[{place.first + offset, place.second + offset}].slope.add(unknown, entry);
  }
}

bool MatrixInequality::impose(const std::vector<Linear>& equations) {
  if (!std::ranges::all_of(equations,
                           [this](const Linear& sum) { return solutions_.impose(sum); })) {
    return false;
  }
  for (auto& [place, entry] : entries_) {
    entry = {solutions_.reduced(entry.value), solutions_.reduced(entry.slope)};
  }
  std::erase_if(entries_, [](const auto& item) {
    return item.second.value.terms.empty() && item.second.slope.terms.empty();
  });
  return true;
}

bool MatrixInequality::restrict_to(const std::vector<Linear>& null_vectors) {
  std::vector<Linear> equations;
  std::set<std::size_t> dropped;
  for (const Linear& null : null_vectors) {
    std::map<std::size_t, Entry> image;
    const auto add_to = [&](std::size_t row, std::size_t column, const Entry& entry) {
      if (!null.terms.contains(column)) return;
      add_scaled(image[row].value, null.terms.at(column), entry.value);
      add_scaled(image[row].slope, null.terms.at(column), entry.slope);
    };
    for (const auto& [place, entry] : entries_) {
      add_to(place.first, place.second, entry);
      if (place.first != place.second) add_to(place.second, place.first, entry);
    }
    for (const auto& [row, entry] : image)
      equations.insert(equations.end(), {entry.value, entry.slope});
    dropped.insert(null.terms.rbegin()->first);
  }
  std::erase_if(entries_, [&](const auto& item) {
    return dropped.contains(item.first.first) || dropped.contains(item.first.second);
  });
  return impose(equations);
}

bool MatrixInequality::drop_empty_directions(const Rational& s) {
  for (;;) {
    const std::map<std::size_t, Linear> diagonal = diagonal_of(entries_, s);
    std::set<std::size_t> signed_unknowns{0};
    for (const auto& [row, sum] : diagonal) {
      if (sum.terms.size() == 1 && sum.terms.begin()->second > 0) {
        signed_unknowns.insert(sum.terms.begin()->first);
      }
    }
    const auto cannot_add = [&](const auto& term) {
      return term.second < 0 && signed_unknowns.contains(term.first);
    };
    std::vector<Linear> zeros;
    std::vector<Linear> null_vectors;
    for (const auto& [row, sum] : diagonal) {
      if (!std::ranges::all_of(sum.terms, cannot_add)) continue;
      for (const auto& [unknown, factor] : sum.terms) zeros.push_back(Linear::of(unknown));
      null_vectors.push_back(Linear::of(row));
    }
    if (null_vectors.empty()) return true;
    if (!impose(zeros) || !restrict_to(null_vectors)) return false;
  }
}

MatrixInequality MatrixInequality::fixed_at(const Rational& s) const {
  MatrixInequality fixed;
  fixed.solutions_ = solutions_;
  for (const auto& [place, entry] : entries_) {
    Linear value = entry.value + s * entry.slope;
    if (!value.terms.empty()) fixed.entries_[place].value = std::move(value);
  }
  return fixed;
}

bool MatrixInequality::is_met(const Assignment& free, const Rational& s) const {
  Form form;
  for (const auto& [place, entry] : entries_) {
    form.add(place, value_at(entry.value, free) + s * value_at(entry.slope, free));
  }
  return sum_of_squares(std::move(form)).has_value();
}

Rational MatrixInequality::value_of(std::size_t unknown, const Assignment& free) const {
  return value_at(solutions_.reduced(Linear::of(unknown)), free);
}

}  // namespace proxcheck::worst_case
