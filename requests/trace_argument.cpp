#include "requests/trace_argument.hpp"

#include "io/trace_reader.hpp"

namespace proxcheck::requests {

std::shared_ptr<TraceSource> trace_argument(const Arguments& arguments, Host& host,
                                            const std::string& name, Index dimension,
                                            const TableFormat& format) {
  if (const auto* table = arguments.held<TraceTable>(name))
    return open_trace(*table, dimension, format, host.notices());
  return open_trace(*arguments.text(name), dimension, format, host.notices());
}

}  // namespace proxcheck::requests
