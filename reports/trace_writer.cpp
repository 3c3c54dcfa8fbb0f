#include "reports/trace_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "src/multiprecision/number_text.hpp"

namespace proxcheck {

TraceWriter::TraceWriter(Heading heading, bool as_json, std::function<void(std::string_view)> write)
    : heading_(std::move(heading)), as_json_(as_json), write_(std::move(write)) {}

void TraceWriter::write_row(const std::string& k, const std::string& index, const std::string& coin,
                            const std::string& gamma, const Cells& x, const std::string& error) {
  write_(fmt::format("{},{},{}{}{}{}\n", k, index, heading_.shape.flips_coin() ? coin + ',' : "",
                     heading_.gamma_varies ? gamma + ',' : "", fmt::join(x, ","),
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
  Cells members;
  for (std::size_t j = 1; j <= heading_.batch; ++j) members.push_back(fmt::format("batch{}", j));
  const std::string drawn = fmt::format("{}", fmt::join(members, ","));
  write_row("k", heading_.shape.draws_batch() ? drawn : "index", "coin", "gamma", names, "error");
  write_row("0", std::string(heading_.batch - 1, ','), "", "", x, error);
}

void TraceWriter::step(std::uint64_t k, const Draw<>& draw, const Rational& gamma, const Cells& x,
                       const std::string& error) {
  if (!as_json_) {
    return write_row(std::to_string(k), fmt::format("{}", fmt::join(drawn_indices(draw), ",")),
                     draw.coin ? "1" : "0", heading_.gamma_varies ? exact_text(gamma) : "", x,
                     error);
  }
  Json row{{"k", k}};
  if (heading_.shape.draws_batch()) {
    row["batch"] = draw.batch;
  } else {
    row["index"] = draw.sample;
  }
  if (heading_.shape.flips_coin()) row["coin"] = draw.coin ? 1 : 0;
  if (heading_.gamma_varies) row["gamma"] = exact_text(gamma);
  row["x"] = x;
  if (heading_.has_error) row["error"] = error;
  write_(",\n    " + row.dump());
}

void TraceWriter::finish(std::uint64_t operator_calls) {
  if (as_json_) write_(fmt::format("\n  ],\n  \"operator_calls\": {}\n}}\n", operator_calls));
}

}  // namespace proxcheck
