#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "reports/json.hpp"

namespace proxcheck {

/// The column or key of a step's coin, counting from 0: coin, coin2, coin3, ...
std::string coin_name(std::size_t c);

/// Writes a run as CSV or as one JSON document, a row at a time.
class TraceWriter {
 public:
  struct Heading {
    MethodShape shape;
    std::string scalar;
    Rational gamma;
    Rational p;
    bool gamma_varies = false;
    std::optional<int> proven_places{};
    std::size_t batch = 1;  ///< its size, if the method draws one
    bool has_error = false;
  };
  using Cells = std::vector<std::string>;

  TraceWriter(Heading heading, bool as_json, std::function<void(std::string_view)> write);

  /// `error` is for a heading that has that column.
  void start(const Cells& x, const std::string& error = {});
  void step(std::uint64_t k, const Draw<>& draw, const Rational& gamma, const Cells& x,
            const std::string& error = {});
  void finish(std::uint64_t operator_calls);

 private:
  /// `cells` has k and the draw.
  void write_row(Cells cells, const std::string& gamma, const Cells& x, const std::string& error);

  Heading heading_;
  bool as_json_;
  std::function<void(std::string_view)> write_;
};

}  // namespace proxcheck
