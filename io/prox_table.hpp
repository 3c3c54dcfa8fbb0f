#pragma once

#include <string>
#include <vector>

#include "io/notice.hpp"
#include "io/table_format.hpp"
#include "src/multiprecision/trace.hpp"
#include "src/terms/catalogue/description.hpp"

namespace proxcheck::io {

/// One call of somebody's proximal operator.
struct ProxRow {
  std::string place;
  terms::Description term;  ///< with the values of the keys that have a column
  Rational gamma;
  std::vector<LoggedNumber> x{};
  std::vector<LoggedNumber> output{};
  std::vector<LoggedNumber> settings{};  ///< gamma and those keys, as they were printed
};

/// Each row has gamma, the input and the output, in that order unless a header names gamma. A
/// column that is named as a key of the term gives that key.
std::vector<ProxRow> read_prox_table(const std::string& path, const terms::Description& term,
                                     const TableFormat& format, const Notice& notice);

}  // namespace proxcheck::io
