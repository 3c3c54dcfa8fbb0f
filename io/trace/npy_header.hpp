#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/input_file.hpp"

namespace proxcheck::io {

/// One number in an element of the array.
struct NpyField {
  std::string name{};  ///< empty unless the array is structured
  char kind = 'f';     ///< f, i, u or b, as NumPy has it
  std::size_t size = 0;
  bool big_endian = false;
  std::size_t offset = 0;
};

struct NpyHeader {
  std::vector<NpyField> fields;
  std::size_t element_size = 0;
  bool fortran_order = false;
  std::vector<std::uint64_t> shape;
  std::uint64_t data_offset = 0;
};

constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// Versions 1 to 3 of the format.
NpyHeader read_npy_header(InputFile& file);

/// The unsigned number that up to eight bytes spell.
std::uint64_t unsigned_from_bytes(std::string_view bytes, bool big_endian);

}  // namespace proxcheck::io
