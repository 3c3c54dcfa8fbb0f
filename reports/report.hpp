#pragma once

#include <array>
#include <string>
#include <vector>

#include "queries/illustrations.hpp"
#include "reports/document.hpp"
#include "reports/folder.hpp"

namespace proxcheck {

/// How a result came about.
struct Invocation {
  std::string command;    ///< such as "verify"
  std::string line;       ///< the whole command line, for a shell
  std::string problem{};  ///< as the user named it
};

inline constexpr std::array kReportPages{"index.html", "report.md", "summary.md", "result.json"};

/// For use before the work: an InputError if a folder is in a page's place, or gnuplot is needed
/// and does not run.
void require_report_possible(const std::filesystem::path& folder, std::string_view command);

/// Those pages, and each plot as SVG and CSV.
FileSet report_files(const Document& document, const Invocation& invocation,
                     std::vector<Illustration> illustrations = {});

}  // namespace proxcheck
