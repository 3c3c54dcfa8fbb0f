#include "io/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "io/text/strings.hpp"
#include "src/recoder.hpp"

namespace proxcheck::io {

Encoding detect_encoding(std::string_view start) {
  if (start.starts_with("\xef\xbb\xbf")) return {.mark_size = 3};
  if (start.starts_with("\xff\xfe")) return {.utf16 = true, .mark_size = 2};
  if (start.starts_with("\xfe\xff")) return {.utf16 = true, .big_endian = true, .mark_size = 2};
  if (start.size() < 4) return {};
  // Without a mark, UTF-16 shows as ASCII with every other byte zero.
  const auto zero = [start](std::size_t i) { return start[i] == '\0'; };
  const bool alternates = zero(0) == zero(2) && zero(1) == zero(3) && zero(0) != zero(1);
  return {.utf16 = alternates, .big_endian = zero(0)};
}

std::size_t append_utf16(std::string_view bytes, bool big_endian, bool last, std::string& out) {
  Recoder recoder(big_endian ? "UTF-16BE" : "UTF-16LE", "UTF-8");
  std::string room(2 * bytes.size(), '\0');
  std::string_view rest = bytes;
  while (true) {
    out.append(room, 0, recoder.convert(rest, std::as_writable_bytes(std::span(room))));
    constexpr std::size_t kPair = 4;
    if (rest.empty() || (!last && rest.size() < kPair)) return bytes.size() - rest.size();
    out += "\ufffd";
    rest.remove_prefix(std::min<std::size_t>(rest.size(), 2));
  }
}

std::optional<std::string_view> foreign_format(std::string_view start) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kSignatures{{
      {"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it, or pipe it in with zstdcat"},
      {"PK\x03\x04", "is a zip archive, such as .xlsx or .npz; save the table as CSV"},
      {"\xd0\xcf\x11\xe0", "is an Excel workbook; save the sheet as CSV"},
      {"\x89HDF", "is an HDF5 file; save the table as CSV"},
      {"MATLAB 5.0 MAT", "is a MAT-file; save the table with writematrix"},
      {"MATLAB 7.3 MAT", "is a MAT-file; save the table with writematrix"},
      {"\x93NUMPY", "is a .npy file, which can hold only a trace; save data with numpy.savetxt"},
      {"%%MatrixMarket",
       "is a Matrix Market file; load it with scipy.io.mmread, and save it with numpy.savetxt or, "
       "with its labels, with sklearn.datasets.dump_svmlight_file"},
  }};
  for (const auto& [signature, advice] : kSignatures) {
    if (is_one_of(start.substr(0, signature.size()), {signature})) return advice;
  }
  return std::nullopt;
}

}  // namespace proxcheck::io
