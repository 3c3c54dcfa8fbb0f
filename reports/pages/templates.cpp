#include "reports/pages/templates.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>
#include <kainjow/mustache.hpp>
#include <md4c-html.h>

#include "reports/text.hpp"
#include "src/message_text.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck {
namespace {

using TemplateData = kainjow::mustache::data;

/// The library keeps the line of a section that it skips, which would split a Markdown table. So it
/// never sees a newline: lines that hold only a tag are joined here, and the others end in this.
constexpr char kHiddenNewline = '\x1e';

bool is_standalone_tag(std::string_view line) {
  return line.starts_with("{{") && line.find_first_of("#^/>") == 2 &&
         line.find("}}") + 2 == line.size();
}

std::string prepared(const std::string& text) {
  std::string out;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    out += line;
    if (!lines.eof() && !is_standalone_tag(line)) out += kHiddenNewline;
  }
  return out;
}

std::string quantity_text(const Json& quantity) {
  const std::string lower = quantity.at(quantity.contains("exact") ? "exact" : "lower");
  const std::string upper = quantity.at(quantity.contains("exact") ? "exact" : "upper");
  try {
    return brief(Enclosure{parse_number(lower), parse_number(upper)});
  } catch (const InputError&) {
    return fmt::format("[{}, {}]", lower, upper);  // an exponent beyond what is read back
  }
}

TemplateData template_data(const Json& json) {
  if (json.is_array()) {
    TemplateData list(TemplateData::type::list);
    for (const Json& item : json) list.push_back(template_data(item));
    return list;
  }
  if (json.contains("lower") && json["lower"].is_string()) return quantity_text(json);
  if (json.is_object()) {
    TemplateData object;
    for (const auto& [key, value] : json.items()) {
      object.set(key, template_data(value));
      if (value.is_array()) object.set("has_" + key, TemplateData(!value.empty()));
    }
    return object;
  }
  if (json.is_number_float()) return fmt::format("{:.7g}", json.get<double>());
  if (json.is_number()) return json.dump();
  if (json.is_string() && !json.get<std::string>().empty()) return json.get<std::string>();
  return {json == true};
}

bool could_be_markup(std::string_view text, std::size_t i) {
  const auto is_word_at = [&](std::size_t j) {
    return j < text.size() && std::isalnum(static_cast<unsigned char>(text[j])) != 0;
  };
  switch (text[i]) {
    case '_':
      return !is_word_at(i - 1) || !is_word_at(i + 1);
    case ':':
      return is_word_at(i + 1) || text.substr(i + 1).starts_with('/');
    case '.':
      return i > 0 && std::tolower(static_cast<unsigned char>(text[i - 1])) == 'w';
    default:
      return std::string_view("\\`*[]<>&\"|~$#@\n").find(text[i]) != std::string_view::npos;
  }
}

}  // namespace

std::string filled(const std::string& name, const Json& data) {
  TemplateData context = template_data(data);
  for (const auto& [path, text] : page_templates()) context.set(path, prepared(text));
  kainjow::mustache::mustache page(prepared(page_templates().at(name)));
  page.set_custom_escape(page_escaped);
  std::string text = page.render(context);
  if (!page.is_valid()) throw std::logic_error(name + ": " + page.error_message());
  std::ranges::replace(text, kHiddenNewline, '\n');
  return text;
}

std::string statement_template(const std::string& group) {
  const auto found = page_templates().find("statements/" + group + ".md");
  return prepared(found == page_templates().end() ? page_templates().at("statements/other.md")
                                                  : found->second);
}

std::string page_escaped(std::string_view text) {
  const std::string clean = printable_lines(text);
  std::string out;
  for (std::size_t i = 0; i < clean.size(); ++i) {
    out += could_be_markup(clean, i) ? fmt::format("&#{};", int{clean[i]}) : clean.substr(i, 1);
  }
  return out;
}

std::string html_from_markdown(std::string_view markdown) {
  std::string html;
  const auto append = [](const MD_CHAR* text, MD_SIZE size, void* out) {
    static_cast<std::string*>(out)->append(text, size);
  };
  if (md_html(markdown.data(), static_cast<MD_SIZE>(markdown.size()), append, &html, MD_FLAG_TABLES,
              0) != 0) {
    throw std::bad_alloc();
  }
  return html;
}

}  // namespace proxcheck
