#pragma once

#include "python/native/object.hpp"
#include "requests/arguments.hpp"

// Python's values as the request layer takes them. _core.pyi describes each function's arguments.
namespace proxcheck::python {

template <>
inline constexpr const char* kHandleName<requests::Value> = "proxcheck.Value";

/// A dict of lists, by the options' names.
requests::Arguments::Values values_in(const Object& given);

// Each of these gives a handle on a Value.
Object make_point(const Object& name, const Object& numbers);
Object make_document(const Object& tree, const Object& simplify);
Object make_data(const Object& dimension, const Object& row_starts, const Object& columns,
                 const Object& features, const Object& labels);
Object make_table(const Object& name, const Object& width, const Object& entries,
                  const Object& column_names, const Object& row_names_skip);
Object make_shard(const Object& json);

/// A list of scalars, or a buffer of doubles.
io::Entries entries_in(const Object& entries);

}  // namespace proxcheck::python
