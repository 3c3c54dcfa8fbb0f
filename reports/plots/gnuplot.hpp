#pragma once

#include <string>
#include <string_view>

namespace proxcheck {

/// What the gnuplot on the PATH prints for a script. A failure is an InputError.
std::string run_gnuplot(std::string_view script);

/// A string literal in which gnuplot expands nothing.
std::string gnuplot_string(std::string_view text);

}  // namespace proxcheck
