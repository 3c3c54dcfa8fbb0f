#pragma once

#include <functional>

#include "cli/command.hpp"
#include "queries/illustrations.hpp"
#include "reports/document.hpp"

namespace proxcheck::cli {

/// The options that `publish` reads.
Options output_options();

/// Computes what a report plots beyond the result itself. It is called only for a report.
using Illustrator = std::function<std::vector<Illustration>()>;

/// Shows a result as the options ask, and returns its exit code.
int publish(const Arguments& arguments, Document document, const Illustrator& illustrate = {});

/// The option that `save_witness` reads.
Option witness_option();

/// Returns the file's path, or nothing if it could not be written: that must not hide the verdict.
std::optional<std::string> save_witness(const Arguments& arguments, const std::string& name,
                                        const Instance& witness);

}  // namespace proxcheck::cli
