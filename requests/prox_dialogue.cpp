#include "requests/prox_dialogue.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text/non_finite.hpp"
#include "io/text/number_cell.hpp"
#include "reports/prox_documents.hpp"
#include "src/message_text.hpp"
#include "system/child_process.hpp"

namespace proxcheck::requests {
namespace {

using prox::Response;

std::string question_lines(const std::vector<prox::Question>& questions) {
  std::string lines;
  for (const prox::Question& question : questions) {
    Json json = question_json(question);
    json["ask"] = question.asks_value ? "value" : "prox";
    lines += json.dump() + '\n';
  }
  return lines;
}

/// JavaScript writes null for whatever is not finite.
double answered_number(const Json& entry) {
  if (entry.is_null()) return std::numeric_limits<double>::quiet_NaN();
  if (entry.is_string()) return io::parse_logged_number(entry.get<std::string>()).value;
  if (!entry.is_number()) throw InputError("something other than a list of numbers");
  return entry.get<double>();
}

Response response_on(std::string_view line) try {
  using enum Response::Kind;
  const Json json = Json::parse(io::with_non_finite_quoted(line), nullptr, false);
  for (const auto& [key, kind] :
       {std::pair{"unsupported", unsupported}, {"error", raised}, {"malformed", malformed}}) {
    if (!json.contains(key)) continue;
    return {kind,
            printable(json[key].is_string() ? json[key].get<std::string>() : "", kLongestRemark)};
  }
  if (!json.contains("prox") && !json.contains("value")) {
    return {broken, "the line " + excerpt(line) +
                        ", which is no answer; print anything else to standard error"};
  }
  Response response{.kind = numbers, .overwrote = json.value("overwrote", Json()) == true};
  const Json entries = json.contains("value") ? Json::array({json["value"]}) : json["prox"];
  if (!entries.is_array()) throw InputError("something other than a list of numbers");
  for (const Json& entry : entries) response.numbers.push_back(answered_number(entry));
  return response;
} catch (const InputError& error) {
  return {Response::Kind::malformed, error.what()};
}

/// Moves the whole lines of `output` into the responses.
void take_responses(std::string& output, std::vector<Response>& responses) {
  std::size_t start = 0;
  for (std::size_t end = 0; (end = output.find('\n', start)) != std::string::npos;
       start = end + 1) {
    const std::string_view line = std::string_view(output).substr(start, end - start);
    const bool is_over = !responses.empty() && responses.back().kind == Response::Kind::broken;
    if (!is_over && line.find_first_not_of(" \t\r") != std::string_view::npos)
      responses.push_back(response_on(line));
  }
  output.erase(0, start);
}

std::string last_error_line(const ChildProcess& child) {
  std::string tail = child.error_tail();
  tail.erase(tail.find_last_not_of("\r\n ") + 1);
  return tail.empty() ? ""
                      : " after " + printable(tail.substr(tail.rfind('\n') + 1), kLongestRemark);
}

std::vector<Response> program_responses(ChildProcess& child, std::size_t count,
                                        std::chrono::duration<double> patience,
                                        const std::atomic<bool>& stop) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kTick{20};
  constexpr std::size_t kLongestAnswer = std::size_t{1} << 22U;
  std::vector<Response> responses;
  std::string output;
  const auto break_off = [&](const std::string& why) {
    responses.push_back({Response::Kind::broken, why + last_error_line(child)});
  };
  for (auto last = Clock::now();
       responses.size() < count &&
       (responses.empty() || responses.back().kind != Response::Kind::broken);) {
    if (stop) throw WorkLimit("it was interrupted");
    // Its ending is noted before reading, so that nothing it wrote is lost.
    const std::optional<ChildProcess::Ending> ending = child.ending();
    const std::string more = child.read(kTick);
    const bool has_ended = ending && more.empty();
    const std::size_t before = responses.size();
    take_responses(output += has_ended && ending->is_clean ? "\n" : more, responses);
    if (responses.size() > before) {
      last = Clock::now();
    } else if (has_ended) {
      break_off("no answer: the program " + ending->description);
    } else if (output.size() > kLongestAnswer) {
      break_off("a line of more than 4 MiB");
    } else if (Clock::now() - last > patience) {
      break_off(fmt::format("no answer for {} s (--timeout)", patience.count()));
    }
  }
  responses.resize(count);
  return responses;
}

}  // namespace

prox::Subject subject_of(Responder responder) {
  return [responder = std::move(responder)](const std::vector<prox::Question>& questions) {
    std::vector<Response> responses;
    std::string output = responder(question_lines(questions));
    take_responses(output, responses);
    responses.resize(questions.size());
    return responses;
  };
}

prox::Subject subject_of(std::vector<std::string> command, std::chrono::duration<double> patience,
                         Host& host) {
  return [command = std::move(command), patience,
          &stop = host.stop_flag()](const std::vector<prox::Question>& questions) {
    ChildProcess child(command, question_lines(questions));
    return program_responses(child, questions.size(), patience, stop);
  };
}

}  // namespace proxcheck::requests
