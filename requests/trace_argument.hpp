#pragma once

#include <memory>

#include "io/table_format.hpp"
#include "requests/arguments.hpp"
#include "requests/host.hpp"

namespace proxcheck::requests {

/// The trace that the option `name` gives, as a file or in memory, with what open_trace promises.
std::shared_ptr<TraceSource> trace_argument(const Arguments& arguments, Host& host,
                                            const std::string& name, Index dimension,
                                            const TableFormat& format);

}  // namespace proxcheck::requests
