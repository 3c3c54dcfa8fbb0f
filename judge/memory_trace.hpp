#pragma once

#include <string>
#include <utility>
#include <vector>

#include "src/multiprecision/trace.hpp"

namespace proxcheck {

/// A trace that is held in memory. Its rows must be in increasing k.
class MemoryTrace final : public TraceSource {
 public:
  explicit MemoryTrace(std::vector<TraceRow> rows, std::string name = "trace")
      : rows_(std::move(rows)), name_(std::move(name)) {}

  bool next(TraceRow& row) override {
    if (read_ == rows_.size()) return false;
    row = rows_[read_++];
    return true;
  }

  void rewind() override { read_ = 0; }

  [[nodiscard]] std::string place() const override {
    return read_ == 0 ? name_ : name_ + ", row " + std::to_string(rows_[read_ - 1].k);
  }

 private:
  std::vector<TraceRow> rows_;
  std::string name_;
  std::size_t read_ = 0;
};

/// Coordinates that no printing has rounded.
template <class Range>
std::vector<LoggedNumber> logged_exactly(const Range& x) {
  std::vector<LoggedNumber> cells;
  cells.reserve(static_cast<std::size_t>(std::ssize(x)));
  for (const auto& value : x) cells.push_back({.value = static_cast<double>(value), .exact = true});
  return cells;
}

}  // namespace proxcheck
