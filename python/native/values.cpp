#include "python/native/values.hpp"

#include "io/limits.hpp"
#include "python/native/solver.hpp"
#include "src/message_text.hpp"

namespace proxcheck::python {
namespace {

using requests::Value;

/// The result of `read`. An InputError from it gains the name.
template <class Read>
auto named(const std::string& name, Read read) try {
  return read();
} catch (const InputError& error) {
  throw InputError(name + ": " + error.what());
}

Value value_in(const Object& value) {
  if (value.is_text()) return text_in(value);
  if (PyCapsule_CheckExact(value.get())) return held_in<Value>(value);
  if (PyCallable_Check(value.get()) != 0) return solver_in(value);
  return rational_in(value);
}

io::Entries::Entry entry_in(const Object& entry) {
  if (entry.is_none()) return {};
  if (entry.is_text()) return text_in(entry);
  if (entry.is_float()) return PyFloat_AsDouble(entry.get());
  return rational_in(entry);
}

/// Copies nested dicts and lists. After an InputError, `path` is where it arose.
class DocumentReader {
 public:
  explicit DocumentReader(const Object& simplify) : simplify_(simplify) {}

  io::JsonValue read(const Object& given, std::size_t depth) {
    using Kind = io::JsonValue::Kind;
    if (depth > io::kDeepestNesting) {
      path.resize(std::min(path.size(), path.find_first_of(".[", 1)));
      throw InputError("it is nested too deeply, or holds itself");
    }
    budget_.spend(sizeof(io::JsonValue));
    const Object value = simplify_(given);
    if (value.get() == Py_NotImplemented) {
      throw InputError("a problem cannot hold a value of type " +
                       text_in(Object(PyType_GetName(Py_TYPE(given.get())))));
    }
    if (value.is_none()) return {};
    if (PyBool_Check(value.get())) {
      return {.kind = Kind::boolean, .text = value.is_true() ? "true" : "false"};
    }
    if (value.is_text()) return {.kind = Kind::string, .text = kept_text(value)};
    if (PyDict_Check(value.get())) return {.kind = Kind::object, .items = members(value, depth)};
    if (PyList_Check(value.get())) return {.kind = Kind::array, .items = items(value, depth)};
    auto number = std::make_shared<const Rational>(rational_in(value));
    budget_.spend_on(*number);
    return {.kind = Kind::number, .exact = std::move(number)};
  }

  std::string path;

 private:
  std::string kept_text(const Object& value) {
    std::string text = text_in(value);
    budget_.spend(text.size());
    return text;
  }

  io::JsonValue child(const std::string& step, const Object& value, std::size_t depth) {
    const std::size_t length = path.size();
    path += step;
    io::JsonValue copy = read(value, depth + 1);
    path.resize(length);
    return copy;
  }

  std::vector<io::JsonValue> members(const Object& dict, std::size_t depth) {
    std::vector<io::JsonValue> all;
    for (const Object& pair : Object(PyDict_Items(dict.get())).items()) {
      if (!pair.item(0).is_text()) throw InputError("a key is not a string");
      std::string key = kept_text(pair.item(0));
      all.push_back(child((path.empty() ? "" : ".") + printable(key), pair.item(1), depth));
      all.back().key = std::move(key);
    }
    return all;
  }

  std::vector<io::JsonValue> items(const Object& list, std::size_t depth) {
    std::vector<io::JsonValue> all;
    for (const Object& item : list.items()) {
      all.push_back(child('[' + std::to_string(all.size()) + ']', item, depth));
    }
    return all;
  }

  Object simplify_;
  io::MemoryBudget budget_;
};

template <class T>
Object shared_value(T value) {
  return handle_of<Value>(std::make_shared<const T>(std::move(value)));
}

}  // namespace

requests::Arguments::Values values_in(const Object& given) {
  requests::Arguments::Values values;
  for (const Object& pair : Object(PyDict_Items(given.get())).items()) {
    const std::string name = text_in(pair.item(0));
    for (const Object& value : pair.item(1).items()) {
      values[name].push_back(named(name, [&value] { return value_in(value); }));
    }
  }
  return values;
}

io::Entries entries_in(const Object& entries) {
  if (!PyList_Check(entries.get())) return io::Entries(buffer_in<double>(entries));
  std::vector<io::Entries::Entry> all;
  io::MemoryBudget budget;
  for (const Object& entry : entries.items()) {
    all.push_back(entry_in(entry));
    if (const auto* number = std::get_if<Rational>(&all.back())) budget.spend_on(*number);
    if (const auto* text = std::get_if<std::string>(&all.back())) budget.spend(text->size());
  }
  return io::Entries(std::move(all));
}

Object make_point(const Object& name, const Object& numbers) {
  return handle_of<Value>(named(text_in(name), [&numbers] {
    const io::Entries entries = entries_in(numbers);
    io::MemoryBudget budget;
    ExactVector point(static_cast<Index>(entries.size()));
    std::size_t position = 0;
    for (Rational& entry : point) budget.spend_on(entry = entries.exact(position++));
    return point;
  }));
}

Object make_document(const Object& tree, const Object& simplify) {
  DocumentReader reader(simplify);
  try {
    return shared_value(reader.read(tree, 0));
  } catch (const InputError& error) {
    throw InputError("problem: " + reader.path + (reader.path.empty() ? "" : ": ") + error.what());
  }
}

Object make_data(const Object& dimension, const Object& row_starts, const Object& columns,
                 const Object& features, const Object& labels) {
  return shared_value(io::DataArrays{
      static_cast<Index>(count_in(dimension)), buffer_in<std::int64_t>(row_starts),
      buffer_in<std::int64_t>(columns), named("X", [&features] { return entries_in(features); }),
      named("y", [&labels] { return entries_in(labels); })});
}

Object make_table(const Object& name, const Object& width, const Object& entries,
                  const Object& column_names, const Object& row_names_skip) {
  return named(text_in(name), [&] {
    io::ArrayTable table{text_in(name), count_in(width), entries_in(entries)};
    for (const Object& column : column_names.items()) table.column_names.push_back(text_in(column));
    table.row_names_skip = row_names_skip.is_true();
    return shared_value(std::move(table));
  });
}

Object make_shard(const Object& json) {
  const auto refuse_deep = [](int depth, Json::parse_event_t /*event*/, const Json& /*parsed*/) {
    if (std::cmp_greater(depth, io::kDeepestNesting))
      throw InputError("files: a result is nested too deeply");
    return true;
  };
  // What is no JSON becomes a value that is no result, which `merge` refuses.
  return handle_of<Value>(requests::ShardResult{Json::parse(text_in(json), refuse_deep, false)});
}

}  // namespace proxcheck::python
