#pragma once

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

/// index.html, report.md, result.json, and each plot as SVG and CSV.
FileSet report_files(const Document& document, const Invocation& invocation,
                     std::vector<Illustration> illustrations = {});

}  // namespace proxcheck
