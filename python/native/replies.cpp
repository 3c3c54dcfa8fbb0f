#include "python/native/replies.hpp"

#include <array>

#include <fmt/format.h>

#include "io/limits.hpp"
#include "io/text/number_cell.hpp"
#include "io/text/strings.hpp"
#include "reports/plots/frame.hpp"
#include "reports/report.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::python {
namespace {

using requests::Trajectory;

/// What is needed to plot a result later.
struct Figures {
  static constexpr const char* kHandleName = "proxcheck.Figures";

  std::string command;
  requests::Reply reply;
};

Object outcome(Verdict verdict, std::string_view text, std::string_view json,
               const Object& figures = Object::none(), const Object& path = Object::none()) {
  return tuple_of(text_of(name_of(verdict)), text_of(printable_lines(text)), text_of(json), figures,
                  path);
}

/// A whole run, in memory.
class RecordedRun {
 public:
  RecordedRun(const Trajectory& trajectory, Job& job) : heading_(trajectory.heading) {
    const ProgressScope listening(&job);
    TraceWriter writer(heading_, true, [this](std::string_view part) { json += part; });
    const auto [operator_calls, warning] = trajectory.play([&](const Trajectory::Row& row) {
      if (row.k == 0) {
        writer.start(row.printed, row.error);
      } else {
        writer.step(row.k, row.draw, row.gamma, row.printed, row.error);
        keep_draw(row.draw);
      }
      keep_iterate(row);
      require_room(row, trajectory.steps / trajectory.every);
    });
    writer.finish(operator_calls);
    if (!warning.empty()) job.notice(warning);
  }

  [[nodiscard]] Object path() const {
    std::vector<Object> ratios;
    ratios.reserve(fractions_.size());
    for (const Rational& entry : fractions_) ratios.push_back(ratio_of(entry));
    const MethodShape& shape = heading_.shape;
    return tuple_of(text_of(heading_.scalar), count_of(dimension_),
                    is_binary() ? buffer_of(doubles_) : list_of(ratios), buffer_of(indices_),
                    shape.draws_batch() ? count_of(heading_.batch) : Object::none(),
                    shape.flips_coin() ? buffer_of(coins_) : Object::none());
  }

  std::string json;

 private:
  [[nodiscard]] bool is_binary() const {
    return heading_.scalar == "double" || heading_.scalar == "float";
  }

  void keep_draw(const Draw<>& draw) {
    for (const std::size_t index : drawn_indices(draw)) indices_.push_back(index);
    for (std::size_t c = 0; c < heading_.shape.coins(); ++c)
      coins_.push_back(draw.coins() >> c & 1U);
  }

  /// What is printed reads back exactly, and unlike a fraction it can be infinite.
  void keep_iterate(const Trajectory::Row& row) {
    dimension_ = row.printed.size();
    if (is_binary()) {
      for (const auto& cell : row.printed) doubles_.push_back(io::parse_logged_number(cell).value);
    } else if (heading_.proven_places) {
      for (const auto& cell : row.printed) fractions_.push_back(parse_number(cell));
    } else {
      const ExactVector x = row.run.x();
      fractions_.insert(fractions_.end(), x.begin(), x.end());
    }
  }

  /// Counts the least that the rows to come will take, so that a hopeless run ends at once.
  void require_room(const Trajectory::Row& row, std::uint64_t steps) const {
    constexpr std::uint64_t kLeastForARow = 32;
    const std::uint64_t for_a_row =
        kLeastForARow + dimension_ * (is_binary() ? sizeof(double) : 4 * sizeof(Rational));
    const std::uint64_t room = io::kMostProblemMemory / 2;  // Python gets a copy
    if (json.size() < room && steps < (room - json.size()) / for_a_row) return;
    throw InputError(fmt::format(
        "--steps: {} steps take more memory than the limit of {} MiB{}; the program proxcheck "
        "writes a run of any length",
        steps, io::kMostProblemMemory / io::kMebibyte, row.k == 0 ? "" : " with these numbers"));
  }

  TraceWriter::Heading heading_;
  std::size_t dimension_ = 0;
  std::vector<double> doubles_;
  std::vector<Rational> fractions_;
  std::vector<std::uint64_t> indices_;
  std::vector<std::uint8_t> coins_;
};

Object outcome_without_answer(const requests::Unanswered& unanswered) {
  const std::string_view verdict = name_of(unanswered.verdict);
  return outcome(unanswered.verdict, fmt::format("{}: {}\n", verdict, unanswered.reason),
                 json_text({{"verdict", verdict}, {"reason", unanswered.reason}}));
}

Object outcome_of_run(const Trajectory& trajectory, Job& job) try {
  const RecordedRun run = job.run([&] { return RecordedRun(trajectory, job); });
  const TraceWriter::Heading& heading = trajectory.heading;
  const std::string text =
      fmt::format("{}, gamma = {}: {} in {}\n", heading.shape.name, short_text(heading.gamma),
                  io::counted(trajectory.steps, "step"), heading.scalar);
  return outcome(Verdict::holds, text, run.json, Object::none(), run.path());
} catch (const WorkLimit& limit) {
  return outcome_without_answer({Verdict::undecided, limit.what()});
}

Json look_json(const std::string& label, const Look& look) {
  constexpr std::array kStrokes{"solid", "dashed", "dotted", "band", "dots", "crosses"};
  return {{"label", label},
          {"stroke", kStrokes.at(static_cast<std::size_t>(look.stroke))},
          {"ink", look.ink},
          {"colour", colour_of(look)}};
}

Json axis_json(const Axis& axis, const plots::Span& span) {
  return {{"label", axis.label}, {"logarithmic", axis.logarithmic}, {"ends", span.ends()}};
}

Json plot_json(const Plot& plot) {
  const auto [x_span, y_span] = plots::spans_of(plot);
  Json json{{"name", plot.name},
            {"title", plot.title},
            {"x", axis_json(plot.x, x_span)},
            {"y", axis_json(plot.y, y_span)}};
  for (const KeyEntry& entry : plot.key) json["key"].push_back(look_json(entry.label, entry.look));
  for (const Series& series : plot.series) {
    Json drawn = look_json(series.label, series.look);
    for (const auto& [x, y, top] : series.points) drawn["points"].push_back({x, y, top});
    json["series"].push_back(std::move(drawn));
  }
  return json;
}

}  // namespace

Object outcome_of(const std::string& command, requests::Reply reply, Job& job) {
  const requests::Result& result = reply.result;
  if (const auto* trajectory = std::get_if<Trajectory>(&result))
    return outcome_of_run(*trajectory, job);
  if (const auto* unanswered = std::get_if<requests::Unanswered>(&result))
    return outcome_without_answer(*unanswered);
  if (const auto* listing = std::get_if<requests::Listing>(&result))
    return outcome(Verdict::holds, listing->text, json_text({{"text", listing->text}}));
  const Object figures = handle_of(Figures{command, std::move(reply)});
  const auto& document = std::get<Document>(held_in<Figures>(figures).reply.result);
  return outcome(document.verdict, document.text, json_text(document.json), figures);
}

Object plots_json(const Object& job, const Object& figures) {
  const Figures& held = held_in<Figures>(figures);
  return text_of(job_in(job).run([&held] {
    const requests::Reply& reply = held.reply;
    Json all = Json::array();
    for (const Plot& plot :
         plots_of(std::get<Document>(reply.result), held.command,
                  reply.illustrations ? reply.illustrations() : std::vector<Illustration>{})) {
      all.push_back(plot_json(plot));
    }
    return json_text(all);
  }));
}

}  // namespace proxcheck::python
