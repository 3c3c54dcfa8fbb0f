#include "reports/junit.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/message_text.hpp"

namespace proxcheck {

std::string markup_escaped(std::string_view text) {
  std::string out;
  for (const char c : printable_lines(text)) {
    const bool is_special = std::string_view("<>&\"'\n").find(c) != std::string_view::npos;
    out += is_special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return out;
}

std::string junit_xml(std::string_view suite, std::vector<JunitCase> cases) {
  const auto count = [&](Verdict standing) {
    return std::ranges::count(cases, standing, &JunitCase::standing);
  };
  if (count(Verdict::not_applicable) == std::ssize(cases)) {
    cases.push_back(
        {std::string(suite), "anything-applies", Verdict::undecided, "nothing was checked"});
  }
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
      markup_escaped(suite), cases.size(), count(Verdict::violated), count(Verdict::undecided),
      count(Verdict::not_applicable));
  for (const auto& [group, name, standing, message] : cases) {
    xml += fmt::format(R"(    <testcase classname="{}" name="{}")", markup_escaped(group),
                       markup_escaped(name));
    const char* const element = standing == Verdict::violated    ? "failure"
                                : standing == Verdict::undecided ? "error"
                                                                 : "skipped";
    xml += standing == Verdict::holds ? "/>\n"
                                      : fmt::format("><{} message=\"{}\"/></testcase>\n", element,
                                                    markup_escaped(message));
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace proxcheck
