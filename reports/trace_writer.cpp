#include "reports/trace_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {

std::string coin_name(std::size_t c) { return c == 0 ? "coin" : fmt::format("coin{}", c + 1); }

TraceWriter::TraceWriter(Heading heading, bool as_json, std::function<void(std::string_view)> write)
    : heading_(std::move(heading)), as_json_(as_json), write_(std::move(write)) {}

void TraceWriter::write_row(Cells cells, const std::string& gamma, const Cells& x,
                            const std::string& error) {
  if (heading_.gamma_varies) cells.push_back(gamma);
  write_(fmt::format("{},{}{}\n", fmt::join(cells, ","), fmt::join(x, ","),
                     heading_.has_error ? ',' + error : ""));
}

void TraceWriter::start(const Cells& x, const std::string& error) {
  if (as_json_) {
    Json head{{"method", heading_.shape.name},
              {"scalar", heading_.scalar},
              {"gamma", exact_text(heading_.gamma)}};
    if (heading_.shape.flips_coin()) head["p"] = exact_text(heading_.p);
    if (heading_.shape.draws_batch()) head["batch"] = heading_.batch;
    if (heading_.proven_places) head["digits"] = *heading_.proven_places;
    std::string text = json_text(head);
    text.erase(text.rfind("\n}"));
    Json row{{"k", 0}, {"x", x}};
    if (heading_.has_error) row["error"] = error;
    return write_(text + ",\n  \"steps\": [\n    " + row.dump());
  }
  Cells names;
  for (std::size_t j = 1; j <= x.size(); ++j) names.push_back(fmt::format("x{}", j));
  const MethodShape& shape = heading_.shape;
  Cells leading{"k"};
  for (std::size_t j = 1; shape.draws_index() && j <= heading_.batch; ++j) {
    leading.push_back(shape.draws_batch() ? fmt::format("batch{}", j) : "index");
  }
  for (std::size_t c = 0; c < shape.coins(); ++c) leading.push_back(coin_name(c));
  Cells start(leading.size());
  start.front() = "0";
  write_row(std::move(leading), "gamma", names, "error");
  write_row(std::move(start), "", x, error);
}

void TraceWriter::step(std::uint64_t k, const Draw<>& draw, const Rational& gamma, const Cells& x,
                       const std::string& error) {
  const MethodShape& shape = heading_.shape;
  if (!as_json_) {
    Cells leading{std::to_string(k)};
    if (shape.draws_index())
      leading.push_back(fmt::format("{}", fmt::join(drawn_indices(draw), ",")));
    for (std::size_t c = 0; c < shape.coins(); ++c)
      leading.push_back(std::to_string(draw.coins() >> c & 1U));
    return write_row(std::move(leading), heading_.gamma_varies ? exact_text(gamma) : "", x, error);
  }
  Json row{{"k", k}};
  if (shape.draws_batch()) {
    row["batch"] = draw.batch;
  } else if (shape.draws_index()) {
    row["index"] = draw.sample;
  }
  for (std::size_t c = 0; c < shape.coins(); ++c) row[coin_name(c)] = draw.coins() >> c & 1U;
  if (heading_.gamma_varies) row["gamma"] = exact_text(gamma);
  row["x"] = x;
  if (heading_.has_error) row["error"] = error;
  write_(",\n    " + row.dump());
}

void TraceWriter::finish(std::uint64_t operator_calls) {
  if (as_json_) write_(fmt::format("\n  ],\n  \"operator_calls\": {}\n}}\n", operator_calls));
}

}  // namespace proxcheck
