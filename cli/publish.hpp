#pragma once

#include <proxcheck/cli/command.hpp>
#include <proxcheck/reports/document.hpp>

namespace proxcheck::cli {

/// The options that `publish` reads.
Options output_options();

/// Shows a result as the options ask, and returns its exit code.
int publish(const Arguments& arguments, Document document);

/// The option that `save_witness` reads.
Option witness_option();

/// Returns the file's path, or nothing if it could not be written: that must not hide the verdict.
std::optional<std::string> save_witness(const Arguments& arguments, const std::string& name,
                                        const Instance& witness);

}  // namespace proxcheck::cli
