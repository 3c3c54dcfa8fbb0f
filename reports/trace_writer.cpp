#include <fmt/format.h>

#include <proxcheck/reports/trace_writer.hpp>
#include <proxcheck/solvers/multiprecision/number_text.hpp>

namespace proxcheck {

TraceWriter::TraceWriter(Heading heading, bool as_json, std::function<void(std::string_view)> write)
    : heading_(std::move(heading)), write_(std::move(write)) {
  if (as_json) rows_ = Json::array();
}

void TraceWriter::write_row(const std::string& k, const std::string& index, const std::string& coin,
                            const std::string& gamma, const Cells& x) {
  write_(fmt::format("{},{},{}{}{}\n", k, index, heading_.shape.flips_coin() ? coin + ',' : "",
                     heading_.gamma_varies ? gamma + ',' : "", fmt::join(x, ",")));
}

void TraceWriter::start(const Cells& x) {
  if (rows_) return rows_->push_back({{"k", 0}, {"x", x}});
  Cells names;
  for (std::size_t j = 1; j <= x.size(); ++j) names.push_back(fmt::format("x{}", j));
  write_row("k", "index", "coin", "gamma", names);
  write_row("0", "", "", "", x);
}

void TraceWriter::step(std::uint64_t k, const Draw<>& draw, const Rational& gamma, const Cells& x) {
  if (!rows_) {
    return write_row(std::to_string(k), std::to_string(draw.sample), draw.coin ? "1" : "0",
                     heading_.gamma_varies ? exact_text(gamma) : "", x);
  }
  Json& row = rows_->emplace_back(Json{{"k", k}, {"index", draw.sample}});
  if (heading_.shape.flips_coin()) row["coin"] = draw.coin ? 1 : 0;
  if (heading_.gamma_varies) row["gamma"] = exact_text(gamma);
  row["x"] = x;
}

void TraceWriter::finish(std::uint64_t operator_calls) {
  if (!rows_) return;
  Json json{{"method", heading_.shape.name},
            {"scalar", heading_.scalar},
            {"gamma", exact_text(heading_.gamma)}};
  if (heading_.shape.flips_coin()) json["p"] = exact_text(heading_.p);
  json["operator_calls"] = operator_calls;
  json["steps"] = std::move(*rows_);
  write_(json_text(json));
}

}  // namespace proxcheck
