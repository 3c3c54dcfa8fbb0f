#pragma once

#include <string>
#include <string_view>

namespace proxcheck::io {

/// Python and printf write NaN and infinity as bare words. That is no JSON, but it is a wrong
/// number and not a broken line, so the words are put in quotes.
std::string with_non_finite_quoted(std::string_view line);

}  // namespace proxcheck::io
