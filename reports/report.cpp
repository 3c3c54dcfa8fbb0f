#include "reports/report.hpp"

#include <algorithm>
#include <array>

#include "reports/files.hpp"
#include "reports/pages/page.hpp"
#include "reports/pages/templates.hpp"
#include "reports/plots/gnuplot.hpp"
#include "reports/text.hpp"

namespace proxcheck {
namespace {

struct PageKind {
  std::string_view command;
  const char* body;
  void (*arrange)(Page&);
  bool has_plots = true;
};

constexpr std::array kPageKinds{PageKind{"verify", "verify.md", arrange_verify},
                                PageKind{"merge", "verify.md", arrange_verify},
                                PageKind{"analyze", "analyze.md", arrange_analyze},
                                PageKind{"expect", "expect.md", arrange_expect},
                                PageKind{"certify", "certify.md", arrange_certify},
                                PageKind{"worst-case", "worst_case.md", arrange_worst_case},
                                PageKind{"check", "check.md", arrange_check},
                                PageKind{"conform", "conform.md", arrange_conform, false},
                                PageKind{"compare", "compare.md", arrange_compare},
                                PageKind{"reproduce", "reproduce.md", arrange_reproduce}};

/// For a command without a page of its own.
constexpr PageKind kPlainPage{"", "plain.md", [](Page& /*page*/) {}, false};

const PageKind& page_kind(std::string_view command) {
  const auto* const found = std::ranges::find(kPageKinds, command, &PageKind::command);
  return found == kPageKinds.end() ? kPlainPage : *found;
}

/// What follows the verdict on the terminal's line that gives it.
std::string summary_in(const Document& document) {
  const std::string start = '\n' + std::string(name_of(document.verdict)) + ": ";
  const std::string text = '\n' + document.text;
  const std::size_t found = text.rfind(start);
  if (found == std::string::npos) return "";
  const std::size_t from = found + start.size();
  return text.substr(from, text.find('\n', from) - from);
}

/// The page rounds a long setting. result.json keeps it exact.
void shorten_settings(Json& data) {
  for (const char* key : {"gamma", "p", "constants", "settings"}) {
    if (!data.contains(key)) continue;
    for (Json& value : data[key]) {  // a string is a range of one value
      if (value.is_string()) value = brief_setting(value.get<std::string>());
    }
  }
}

}  // namespace

void require_report_possible(const std::filesystem::path& folder, std::string_view /*command*/) {
  for (const char* const name : kReportPages) {
    std::error_code unknown;
    if (std::filesystem::is_directory(std::filesystem::symlink_status(folder / name, unknown)))
      throw_unwritable(folder / name, make_error_code(std::errc::is_a_directory));
  }
}

std::optional<std::string> why_plots_are_missing(std::string_view command) try {
  if (page_kind(command).has_plots) run_gnuplot("set terminal svg\n");
  return std::nullopt;
} catch (const InputError& error) {
  return error.what();
}

std::vector<Plot> plots_of(const Document& document, std::string_view command,
                           std::vector<Illustration> illustrations) {
  Page page{.data = document.json, .illustrations = std::move(illustrations), .draws = false};
  page_kind(command).arrange(page);
  return std::move(page.plots);
}

FileSet report_files(const Document& document, const Invocation& invocation,
                     std::vector<Illustration> illustrations) {
  const PageKind& kind = page_kind(invocation.command);
  Page page{document.json, std::move(illustrations)};
  page.draws = !why_plots_are_missing(invocation.command);
  kind.arrange(page);
  Json& data = page.data;
  shorten_settings(data);
  data["invocation"] = {{"command", invocation.command}, {"line", invocation.line}};
  if (!invocation.problem.empty()) data["problem"] = invocation.problem;
  data["summary"] = summary_in(document);
  data["terminal"] = document.text;
  page.files["result.json"] = json_text(document.json);
  page.files["report.md"] = filled(kind.body, data);
  data["without_files"] = true;
  page.files["summary.md"] = filled(kind.body, data);
  data["html"] = true;
  data["body"] = html_from_markdown(filled(kind.body, data));
  page.files["index.html"] = filled("page.html", data);
  return std::move(page.files);
}

}  // namespace proxcheck
