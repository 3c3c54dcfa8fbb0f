#pragma once

#include <map>
#include <string>
#include <string_view>

#include "reports/json.hpp"

namespace proxcheck {

/// The files of reports/templates, by their path there. CMake compiles them in.
const std::map<std::string, std::string>& page_templates();

/// Fills a Mustache template, which may include the others. To the template, a quantity is its
/// brief text, a fraction has seven digits, null and "" are false, and a list `x` comes with
/// `has_x`.
std::string filled(const std::string& name, const Json& data);

/// The template that states a theorem, such as "thm2", or introduces another group of claims. A
/// page includes it by holding it as data.
std::string statement_template(const std::string& group);

/// Text that stays text anywhere in Markdown or HTML but a code span, and never becomes a link.
std::string page_escaped(std::string_view text);

std::string html_from_markdown(std::string_view markdown);

}  // namespace proxcheck
