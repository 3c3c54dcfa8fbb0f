#pragma once

#include <functional>
#include <string>
#include <vector>

#include <proxcheck/reports/json.hpp>

namespace proxcheck {

/// Writes a run as CSV, a row at a time, or as one JSON document at the end.
class TraceWriter {
 public:
  struct Heading {
    MethodShape shape;
    std::string scalar;
    Rational gamma;
    Rational p;
    bool gamma_varies = false;
  };
  using Cells = std::vector<std::string>;

  TraceWriter(Heading heading, bool as_json, std::function<void(std::string_view)> write);

  void start(const Cells& x);
  void step(std::uint64_t k, const Draw<>& draw, const Rational& gamma, const Cells& x);
  void finish(std::uint64_t operator_calls);

 private:
  void write_row(const std::string& k, const std::string& index, const std::string& coin,
                 const std::string& gamma, const Cells& x);

  Heading heading_;
  std::optional<Json> rows_;
  std::function<void(std::string_view)> write_;
};

}  // namespace proxcheck
