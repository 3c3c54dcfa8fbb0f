#pragma once

#include <string>
#include <string_view>

#include "io/problem/json_document.hpp"
#include "judge/vectors/conformance.hpp"

namespace proxcheck::cli {

/// One line of a program's output.
class AnswerLine {
 public:
  /// An InputError unless the line is a JSON object with an id.
  explicit AnswerLine(std::string_view line);

  [[nodiscard]] const std::string& id() const { return id_; }

  /// Anything else that is wrong with the line fails only its own case.
  [[nodiscard]] Answer answer() const;

 private:
  [[nodiscard]] const io::JsonValue* find(std::string_view key) const;

  io::JsonValue root_;
  std::string id_;
};

}  // namespace proxcheck::cli
