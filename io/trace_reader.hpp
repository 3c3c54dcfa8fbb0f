#pragma once

#include <memory>
#include <string>

#include "io/arrays.hpp"
#include "io/notice.hpp"
#include "io/table_format.hpp"
#include "io/text/input_file.hpp"
#include "src/multiprecision/trace.hpp"

namespace proxcheck {

/// Opens a trace in text or in NumPy's .npy, compressed or not, to be read in constant memory.
/// "-" is standard input.
///
/// There is at least one row, and k increases, perhaps with gaps. A row has `dimension`
/// coordinates or none, and row 0 has no draw. An index is not compared with the number of
/// operators. Each notice is given once, before this returns.
std::unique_ptr<TraceSource> open_trace(const std::string& path, Index dimension,
                                        const TableFormat& format, const Notice& notice);
std::unique_ptr<TraceSource> open_trace(io::InputFile file, Index dimension,
                                        const TableFormat& format, const Notice& notice);
std::unique_ptr<TraceSource> open_trace(const std::shared_ptr<const io::ArrayTable>& table,
                                        Index dimension, const TableFormat& format,
                                        const Notice& notice);

}  // namespace proxcheck
