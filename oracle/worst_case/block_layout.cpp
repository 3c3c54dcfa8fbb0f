#include "oracle/worst_case/block_layout.hpp"

#include <cmath>
#include <set>

namespace proxcheck::worst_case {
namespace {

std::vector<std::vector<std::size_t>> connected_rows(const MatrixInequality::Entries& entries) {
  std::map<std::size_t, std::set<std::size_t>> neighbours;
  for (const auto& [place, entry] : entries) {
    neighbours[place.first].insert(place.second);
    neighbours[place.second].insert(place.first);
  }
  std::vector<std::vector<std::size_t>> blocks;
  while (!neighbours.empty()) {
    std::set<std::size_t> block;
    for (std::vector open{neighbours.begin()->first}; !open.empty();) {
      const auto node = neighbours.extract(open.back());
      open.pop_back();
      if (!node) continue;
      block.insert(node.key());
      open.insert(open.end(), node.mapped().begin(), node.mapped().end());
    }
    blocks.emplace_back(block.begin(), block.end());
  }
  return blocks;
}

using EntryUses = std::map<std::size_t, std::vector<std::pair<std::size_t, double>>>;

/// Lists log₂ of each coefficient, and how often each key counts in it. Rows have the even keys,
/// and unknowns the odd ones.
EntryUses uses_in(const MatrixInequality::Entries& entries, std::vector<double>& excess) {
  EntryUses uses;
  for (const auto& [place, entry] : entries) {
    for (const Linear* sum : {&entry.value, &entry.slope}) {
      for (const auto& [unknown, factor] : sum->terms) {
        const bool diagonal = place.first == place.second;
        uses[2 * place.first].emplace_back(excess.size(), diagonal ? 2 : 1);
        if (!diagonal) uses[2 * place.second].emplace_back(excess.size(), 1);
        if (unknown != 0) uses[2 * unknown + 1].emplace_back(excess.size(), 1);
        excess.push_back(static_cast<double>(msb(abs(numerator(factor)))) -
                         static_cast<double>(msb(denominator(factor))));
      }
    }
  }
  return uses;
}

/// Fits log₂|coefficient| by the sum of a number for its row, its column and its unknown, in the
/// least squares, one number at a time.
std::map<std::size_t, int> balancing_exponents(const MatrixInequality::Entries& entries) {
  constexpr int kSweeps = 60;
  std::vector<double> excess;
  const EntryUses uses = uses_in(entries, excess);
  std::map<std::size_t, double> fitted;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const auto& [key, own] : uses) {
      double top = 0;
      double bottom = 0;
      for (const auto& [term, times] : own) {
        top += times * excess[term];
        bottom += times * times;
      }
      fitted[key] += top / bottom;
      for (const auto& [term, times] : own) excess[term] -= times * top / bottom;
    }
  }
  std::map<std::size_t, int> exponents;
  for (const auto& [key, size] : fitted) {
    if (key % 2 == 0) exponents[key / 2] = static_cast<int>(std::lround(size));
  }
  return exponents;
}

}  // namespace

BlockLayout::BlockLayout(const MatrixInequality& inequality)
    : blocks(connected_rows(inequality.entries())),
      columns{{0, 0}},
      exponents(balancing_exponents(inequality.entries())) {
  for (const auto& [place, entry] : inequality.entries()) {
    for (const Linear* sum : {&entry.value, &entry.slope}) {
      for (const auto& [unknown, factor] : sum->terms)
        columns.emplace(unknown, std::ssize(columns));
    }
  }
  for (const std::vector<std::size_t>& block : blocks) {
    for (const std::size_t row : block) {
      for (const std::size_t column : block)
        places.emplace(std::pair(row, column), std::ssize(places));
    }
  }
}

}  // namespace proxcheck::worst_case
