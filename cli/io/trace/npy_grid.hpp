#pragma once

#include <memory>

#include <proxcheck/io/notice.hpp>
#include <proxcheck/io/table/grid.hpp>
#include <proxcheck/io/text/input_file.hpp>

namespace proxcheck::io {

bool is_npy(InputFile& file);

/// A NumPy array whose first axis gives the rows. A structured array's fields name the columns.
std::unique_ptr<Grid> open_npy(InputFile file, const Notice& notice);

}  // namespace proxcheck::io
