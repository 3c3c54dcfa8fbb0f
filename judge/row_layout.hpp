#pragma once

#include <set>
#include <vector>

#include "judge/request.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck::judge {

/// A trace as the format wants it, from one whose rows follow the given conventions.
class RelaidTrace final : public TraceSource {
 public:
  /// The source must outlive this.
  RelaidTrace(TraceSource& source, const std::set<Convention>& conventions);

  bool next(TraceRow& row) override;
  void rewind() override;
  [[nodiscard]] std::string place() const override { return source_.place(); }

 private:
  TraceSource& source_;
  std::optional<std::uint64_t> first_k_;  ///< what the first row is to be numbered, if not as read
  bool draws_ahead_;
  std::optional<std::uint64_t> read_first_k_;
  TraceRow ahead_;  ///< the draw that the last row announced
};

/// The other ways in which a program's loop may have logged these rows, the likeliest first.
std::vector<std::set<Convention>> other_layouts(TraceSource& trace);

}  // namespace proxcheck::judge
