#include "io/text/encoding.hpp"

#include <array>
#include <utility>

namespace proxcheck::io {
namespace {

constexpr unsigned kReplacementCharacter = 0xfffd;

bool is_high_surrogate(unsigned unit) { return unit >> 10U == 0x36; }
bool is_low_surrogate(unsigned unit) { return unit >> 10U == 0x37; }

void append_utf8(unsigned code, std::string& out) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  unsigned trailing = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  out += static_cast<char>(0xff80U >> trailing | code >> 6 * trailing);
  while (trailing-- > 0) out += static_cast<char>(0x80U | (code >> 6 * trailing & 0x3fU));
}

}  // namespace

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
  const auto unit_at = [=](std::size_t i) {
    const unsigned first = static_cast<unsigned char>(bytes[i]);
    const unsigned second = static_cast<unsigned char>(bytes[i + 1]);
    return big_endian ? first << 8U | second : second << 8U | first;
  };
  std::size_t used = 0;
  for (; used + 2 <= bytes.size(); used += 2) {
    unsigned code = unit_at(used);
    const bool followed = used + 4 <= bytes.size();
    if (is_high_surrogate(code) && !followed && !last) return used;
    if (is_high_surrogate(code) && followed && is_low_surrogate(unit_at(used + 2))) {
      used += 2;
      code = 0x10000 + ((code & 0x3ffU) << 10U | (unit_at(used) & 0x3ffU));
    }
    append_utf8(is_high_surrogate(code) || is_low_surrogate(code) ? kReplacementCharacter : code,
                out);
  }
  if (!last) return used;
  if (used < bytes.size()) append_utf8(kReplacementCharacter, out);
  return bytes.size();
}

std::optional<std::string_view> foreign_format(std::string_view start) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kSignatures{{
      {"\x1f\x8b", "is compressed with gzip; unpack it, or pipe it in with zcat"},
      {"BZh91AY", "is compressed with bzip2; unpack it, or pipe it in with bzcat"},
      {"\3757zXZ", "is compressed with xz; unpack it, or pipe it in with xzcat"},
      {"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it, or pipe it in with zstdcat"},
      {"PK\x03\x04", "is a zip archive, such as .xlsx or .npz; save the table as CSV"},
      {"\xd0\xcf\x11\xe0", "is an Excel workbook; save the sheet as CSV"},
      {"\x89HDF", "is an HDF5 file; save the table as CSV"},
      {"MATLAB 5.0 MAT", "is a MAT-file; save the table with writematrix"},
      {"MATLAB 7.3 MAT", "is a MAT-file; save the table with writematrix"},
      {"\x93NUMPY", "is a .npy file, which can hold only a trace; save data with numpy.savetxt"},
  }};
  for (const auto& [signature, advice] : kSignatures) {
    if (start.starts_with(signature)) return advice;
  }
  return std::nullopt;
}

}  // namespace proxcheck::io
