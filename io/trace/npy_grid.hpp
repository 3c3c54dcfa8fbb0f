#pragma once

#include <memory>

#include "io/notice.hpp"
#include "io/table/grid.hpp"
#include "io/text/input_file.hpp"

namespace proxcheck::io {

bool is_npy(InputFile& file);

/// A NumPy array whose first axis gives the rows. A structured array's fields name the columns.
std::unique_ptr<Grid> open_npy(InputFile file, const Notice& notice);

}  // namespace proxcheck::io
