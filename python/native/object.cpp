#include "python/native/object.hpp"

#include "src/multiprecision/number_text.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::python {
namespace {

// The stable ABI passes a long integer only as digits. In this base that takes linear time.
constexpr int kHexadecimal = 16;

Integer integer_in(const Object& number) {
  constexpr std::uint64_t kMostBits = kMostDigits * 3322 / 1000;  // log₂ 10 bits for each digit
  const Object whole(PyNumber_Index(number.get()));
  int overflow = 0;
  const long small = PyLong_AsLongAndOverflow(whole.get(), &overflow);
  if (overflow == 0) return small;
  if (count_in(whole.attribute("bit_length")()) > kMostBits) {
    throw InputError("the number has more digits than the limit of " + std::to_string(kMostDigits));
  }
  const std::string digits = text_in(Object(PyNumber_ToBase(whole.get(), kHexadecimal)));
  Integer value;
  mpz_set_str(value.backend().data(), digits.c_str(), 0);
  return value;
}

Object integer_of(const Integer& number) {
  std::string digits(mpz_sizeinbase(number.backend().data(), kHexadecimal) + 2, '\0');
  mpz_get_str(digits.data(), kHexadecimal, number.backend().data());
  return Object(PyLong_FromString(digits.c_str(), nullptr, kHexadecimal));
}

}  // namespace

std::vector<Object> Object::items() const {
  const Object fixed(PySequence_Tuple(object_));
  std::vector<Object> all;
  const Py_ssize_t size = PyTuple_Size(fixed.get());
  all.reserve(static_cast<std::size_t>(size));
  for (Py_ssize_t at = 0; at < size; ++at) all.push_back(fixed.item(at));
  return all;
}

Object list_of(const std::vector<Object>& items) {
  Object list(PyList_New(0));
  for (const Object& item : items) {
    if (PyList_Append(list.get(), item.get()) != 0) throw PythonError{};
  }
  return list;
}

std::string text_in(const Object& text) {
  PyObject* const encoded = PyUnicode_AsEncodedString(text.get(), "utf-8", "surrogateescape");
  if (encoded == nullptr && PyErr_ExceptionMatches(PyExc_UnicodeError) != 0) {
    PyErr_Clear();
    throw InputError("the text is not valid Unicode");
  }
  const Object bytes(encoded);
  std::string copy(PyBytes_AsString(encoded), static_cast<std::size_t>(PyBytes_Size(encoded)));
  // The system would take the part before it for a file's whole name.
  if (copy.find('\0') != std::string::npos) throw InputError("the text has a null character");
  return copy;
}

Object text_of(std::string_view text) {
  return Object(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape"));
}

Rational rational_in(const Object& number) {
  if (number.is_float()) return to_rational(PyFloat_AsDouble(number.get()));
  const Integer below = integer_in(number.attribute("denominator"));
  if (below == 0) throw InputError("the denominator is 0");
  return Rational(integer_in(number.attribute("numerator"))) / Rational(below);
}

Object ratio_of(const Rational& number) {
  return tuple_of(integer_of(numerator(number)), integer_of(denominator(number)));
}

std::uint64_t count_in(const Object& number) {
  const std::uint64_t count = PyLong_AsUnsignedLongLong(number.get());
  if (PyErr_Occurred() != nullptr) throw PythonError{};
  return count;
}

Object count_of(std::uint64_t number) { return Object(PyLong_FromUnsignedLongLong(number)); }

}  // namespace proxcheck::python
