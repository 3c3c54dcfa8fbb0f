#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "queries/illustrations.hpp"
#include "reports/document.hpp"
#include "reports/folder.hpp"
#include "reports/plots/plot.hpp"

namespace proxcheck {

/// How a result came about.
struct Invocation {
  std::string command;    ///< such as "verify"
  std::string line;       ///< the whole command line, for a shell
  std::string problem{};  ///< as the user named it
};

inline constexpr std::array kReportPages{"index.html", "report.md", "summary.md", "result.json"};

/// For use before the work: an InputError if a folder is in a page's place.
void require_report_possible(const std::filesystem::path& folder, std::string_view command);

/// The cause, if the command's report has plots and gnuplot does not run.
std::optional<std::string> why_plots_are_missing(std::string_view command);

/// What the command's report plots, without the points that cannot be drawn.
std::vector<Plot> plots_of(const Document& document, std::string_view command,
                           std::vector<Illustration> illustrations);

/// Those pages, and each plot as CSV and, if gnuplot runs, as SVG.
FileSet report_files(const Document& document, const Invocation& invocation,
                     std::vector<Illustration> illustrations = {});

}  // namespace proxcheck
