#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <Python.h>

#include "src/multiprecision/rational.hpp"

// Python's stable ABI, with ownership and exceptions. All of it needs the GIL.
namespace proxcheck::python {

/// Python's error indicator is set, and is to reach the caller as it is.
struct PythonError {};

/// Holds the GIL, for work that had given it up.
class WithGil {
 public:
  WithGil() : state_(PyGILState_Ensure()) {}
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

/// An owned reference.
class Object {
 public:
  /// Takes over a new reference. Null is a PythonError.
  explicit Object(PyObject* owned) : object_(owned) {
    if (owned == nullptr) throw PythonError{};
  }
  static Object borrow(PyObject* object) { return Object(Py_XNewRef(object)); }
  static Object none() { return borrow(Py_None); }

  Object(const Object& other) : object_(Py_NewRef(other.object_)) {}
  Object& operator=(const Object&) = delete;
  ~Object() { Py_DECREF(object_); }

  [[nodiscard]] PyObject* get() const { return object_; }
  [[nodiscard]] PyObject* new_reference() const { return Py_NewRef(object_); }
  [[nodiscard]] bool is_none() const { return object_ == Py_None; }
  [[nodiscard]] bool is_text() const { return PyUnicode_Check(object_) != 0; }
  [[nodiscard]] bool is_float() const { return PyFloat_Check(object_) != 0; }
  [[nodiscard]] bool is_true() const { return object_ == Py_True; }

  [[nodiscard]] Object attribute(const char* name) const {
    return Object(PyObject_GetAttrString(object_, name));
  }
  [[nodiscard]] Object item(Py_ssize_t position) const {
    return Object(PySequence_GetItem(object_, position));
  }
  /// All that it yields.
  [[nodiscard]] std::vector<Object> items() const;

  template <class... Objects>
  Object operator()(const Objects&... arguments) const {
    return Object(PyObject_CallFunctionObjArgs(object_, arguments.get()..., nullptr));
  }

 private:
  PyObject* object_;
};

template <class... Objects>
Object tuple_of(const Objects&... items) {
  return Object(PyTuple_Pack(sizeof...(items), items.get()...));
}

Object list_of(const std::vector<Object>& items);

// Bytes of a file's name that are not UTF-8 survive both ways.
std::string text_in(const Object& text);
Object text_of(std::string_view text);

/// Of an int, a float or a Fraction. An InputError gives the cause; the caller adds the place.
Rational rational_in(const Object& number);
/// A numerator and a denominator.
Object ratio_of(const Rational& number);

std::uint64_t count_in(const Object& number);
Object count_of(std::uint64_t number);

/// A copy of a contiguous buffer, so that other threads may change the original.
template <class T>
std::vector<T> buffer_in(const Object& array) {
  Py_buffer view;
  if (PyObject_GetBuffer(array.get(), &view, PyBUF_SIMPLE) != 0) throw PythonError{};
  const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> held(&view, PyBuffer_Release);
  std::vector<T> copy(static_cast<std::size_t>(view.len) / sizeof(T));
  const std::span bytes = std::as_writable_bytes(std::span(copy));
  std::copy_n(static_cast<const std::byte*>(view.buf), bytes.size(), bytes.begin());
  return copy;
}

template <class T>
Object buffer_of(const std::vector<T>& values) {
  const std::span bytes = std::as_bytes(std::span(values));
  return Object(PyByteArray_FromStringAndSize(reinterpret_cast<const char*>(bytes.data()),
                                              std::ssize(bytes)));
}

/// Names a type that Python holds without seeing into it.
template <class T>
inline constexpr const char* kHandleName = T::kHandleName;

template <class T>
Object handle_of(T value) {
  auto held = std::make_unique<T>(std::move(value));
  Object handle(PyCapsule_New(held.get(), kHandleName<T>, [](PyObject* capsule) {
    delete static_cast<T*>(PyCapsule_GetPointer(capsule, kHandleName<T>));
  }));
  static_cast<void>(held.release());  // NOLINT(bugprone-unused-return-value): the handle owns it
  return handle;
}

/// It lives as long as the handle.
template <class T>
T& held_in(const Object& handle) {
  void* const held = PyCapsule_GetPointer(handle.get(), kHandleName<T>);
  if (held == nullptr) throw PythonError{};
  return *static_cast<T*>(held);
}

}  // namespace proxcheck::python
