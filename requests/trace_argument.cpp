#include "requests/trace_argument.hpp"

#include <fmt/format.h>

#include "io/trace_reader.hpp"

namespace proxcheck::requests {
namespace {

/// A reader makes sure of these for a file.
void require_sound_rows(TraceSource& trace, Index dimension, bool may_have_spare) {
  const auto fail = [&trace](const std::string& cause) {
    throw InputError(trace.place() + ": " + cause);
  };
  std::optional<std::uint64_t> last_k;
  trace.rewind();
  for (TraceRow row; trace.next(row); last_k = row.k) {
    if (row.k <= last_k) fail("k does not increase");
    if (row.k == 0 && (row.index || row.coin)) fail("the start has a draw");
    if (row.gamma && *row.gamma <= 0) fail("gamma is not positive");
    if (row.x.empty()) continue;
    if (std::exchange(may_have_spare, false) && std::ssize(row.x) == dimension + 1) ++dimension;
    if (std::ssize(row.x) != dimension)
      fail(fmt::format("x has {} coordinates, not {}", row.x.size(), dimension));
  }
  if (!last_k) fail("there are no rows");
  trace.rewind();
}

}  // namespace

std::shared_ptr<TraceSource> trace_argument(const Arguments& arguments, Host& host,
                                            const std::string& name, Index dimension,
                                            const TableFormat& format) {
  const auto* held = arguments.held<std::shared_ptr<TraceSource>>(name);
  if (held == nullptr) return open_trace(*arguments.text(name), dimension, format, host.notices());
  require_sound_rows(**held, dimension, format.spare_coordinate);
  return *held;
}

}  // namespace proxcheck::requests
