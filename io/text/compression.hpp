#pragma once

#include <cstdint>

#include "io/text/input_file.hpp"

namespace proxcheck::io {

/// The file itself or, if it is compressed with gzip, bzip2 or xz, what it holds. That is unpacked
/// as it is read, and more than `most` bytes of it are an InputError.
InputFile unpacked(InputFile file, std::uint64_t most);

}  // namespace proxcheck::io
