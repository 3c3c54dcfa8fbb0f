#include "reports/junit.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "reports/xml.hpp"

namespace proxcheck {
namespace {

void set_time(pugi::xml_node element, double seconds) {
  xml::set(element, "time", fmt::format("{:.3f}", seconds));
}

void add_case(pugi::xml_node suite, const JunitCase& test) {
  const pugi::xml_node element = xml::add(suite, "testcase");
  xml::set(element, "classname", test.group);
  xml::set(element, "name", test.name);
  set_time(element, test.seconds);
  if (test.standing == Verdict::holds) return;
  const char* const outcome = test.standing == Verdict::violated    ? "failure"
                              : test.standing == Verdict::undecided ? "error"
                                                                    : "skipped";
  // Some CI systems show the attribute, and others the text.
  xml::set(xml::add(element, outcome, test.message), "message", test.message);
}

}  // namespace

std::string junit_xml(std::string_view suite, std::vector<JunitCase> cases,
                      std::optional<double> seconds) {
  const auto count = [&](Verdict standing) {
    return std::ranges::count(cases, standing, &JunitCase::standing);
  };
  if (count(Verdict::not_applicable) == std::ssize(cases)) {
    cases.push_back(
        {std::string(suite), "anything-applies", Verdict::undecided, "nothing was checked"});
  }
  double sum = 0;
  for (const JunitCase& test : cases) sum += test.seconds;
  const auto set_totals = [&](pugi::xml_node element) {
    xml::set(element, "name", suite);
    xml::set(element, "tests", std::to_string(cases.size()));
    xml::set(element, "failures", std::to_string(count(Verdict::violated)));
    xml::set(element, "errors", std::to_string(count(Verdict::undecided)));
    set_time(element, seconds.value_or(sum));
    return element;
  };
  pugi::xml_document document;
  const pugi::xml_node tests =
      set_totals(xml::add(set_totals(xml::add(document, "testsuites")), "testsuite"));
  xml::set(tests, "skipped", std::to_string(count(Verdict::not_applicable)));
  for (const JunitCase& test : cases) add_case(tests, test);
  pugi::xml_node declaration = document.prepend_child(pugi::node_declaration);
  xml::set(declaration, "version", "1.0");
  xml::set(declaration, "encoding", "UTF-8");
  return xml::text_of(document, pugi::format_indent);
}

}  // namespace proxcheck
