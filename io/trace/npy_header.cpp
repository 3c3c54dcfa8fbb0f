#include "io/trace/npy_header.hpp"

#include <algorithm>
#include <charconv>

#include "io/limits.hpp"
#include "io/text/strings.hpp"
#include "src/message_text.hpp"

namespace proxcheck::io {
namespace {

/// Reads the Python literal {'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }.
class NpyHeaderParser {
 public:
  NpyHeaderParser(std::string_view text, const InputFile& file) : rest_(text), file_(file) {}

  NpyHeader parse() {
    std::vector<std::string_view> keys;
    expect("{");
    items_until("}", [&] {
      const std::string_view key = quoted_word();
      if (std::ranges::count(keys, key) != 0) fail();
      keys.push_back(key);
      expect(":");
      read_entry(key);
    });
    if (keys.size() != 3 || header_.fields.empty()) fail();
    return header_;
  }

 private:
  [[noreturn]] void fail() const { file_.fail("the .npy header is damaged at " + excerpt(rest_)); }

  bool take(std::string_view token) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!take(token)) fail();
  }

  template <class ReadItem>
  void items_until(std::string_view close, ReadItem read_item) {
    while (!take(close)) {
      read_item();
      if (!take(",")) return expect(close);
    }
  }

  std::string_view quoted_word() {
    const std::string_view quote = take("\"") ? "\"" : "'";
    if (quote == "'") expect(quote);
    const std::string_view word = rest_.substr(0, rest_.find(quote));
    rest_.remove_prefix(word.size());
    expect(quote);
    return word;
  }

  std::vector<std::uint64_t> shape() {
    std::vector<std::uint64_t> lengths;
    expect("(");
    items_until(")", [&] {
      const auto [stop, error] =
          std::from_chars(rest_.data(), rest_.data() + rest_.size(), lengths.emplace_back());
      if (error != std::errc()) fail();
      rest_.remove_prefix(static_cast<std::size_t>(stop - rest_.data()));
      take("L");  // Python 2
    });
    return lengths;
  }

  void read_entry(std::string_view key) {
    if (key == "shape") {
      header_.shape = shape();
    } else if (key == "fortran_order") {
      header_.fortran_order = take("True");
      if (!header_.fortran_order) expect("False");
    } else if (key != "descr") {
      fail();
    } else if (take("[")) {
      items_until("]", [this] { read_named_field(); });
    } else {
      add_field("", quoted_word());
    }
  }

  /// ('k', '<i8'), or ('x', '<f8', (3,)) for x1, x2 and x3, or ('', '|V2') for padding.
  void read_named_field() {
    expect("(");
    const std::string name(quoted_word().substr(0, 40));
    expect(",");
    const std::string_view type = quoted_word();
    if (take(",")) {
      const std::vector<std::uint64_t> lengths = shape();
      if (lengths.size() != 1) fail();
      for (std::uint64_t j = 1; j <= lengths[0]; ++j) add_field(name + std::to_string(j), type);
    } else if (name.empty() && type.starts_with("|V")) {
      add_padding(type.substr(2));
    } else {
      add_field(name, type);
    }
    expect(")");
  }

  void add_padding(std::string_view digits) {
    std::uint32_t size = 0;
    const char* const end = digits.data() + digits.size();
    if (!is_digits(digits) || std::from_chars(digits.data(), end, size).ec != std::errc()) fail();
    header_.element_size += size;
    if (header_.element_size > kLongestLine) {
      file_.fail("has rows longer than the limit of " + std::to_string(kLongestLine / kMebibyte) +
                 " MiB");
    }
  }

  void add_field(const std::string& name, std::string_view type) {
    constexpr std::string_view kTypes = " f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1 ";
    if (type.size() != 3 || !contains("<>|", type[0]) ||
        kTypes.find(" " + std::string(type.substr(1)) + " ") == std::string_view::npos) {
      file_.fail("holds values of type " + excerpt(type) +
                 "; save an array of float64, float32 or integers");
    }
    if (header_.fields.size() == kMostColumns) {
      file_.fail("has more columns than the limit of " + std::to_string(kMostColumns));
    }
    const auto size = static_cast<std::size_t>(type[2] - '0');
    header_.fields.push_back({name, type[1], size, type[0] == '>', header_.element_size});
    header_.element_size += size;
  }

  std::string_view rest_;
  const InputFile& file_;
  NpyHeader header_;
};

}  // namespace

NpyHeader read_npy_header(InputFile& file) {
  const auto read_exactly = [&file](std::uint64_t offset, std::size_t count) {
    std::string bytes = file.read(offset, count);
    if (bytes.size() != count) file.fail("the .npy header is cut short, so the file seems cut off");
    return bytes;
  };
  const int version = static_cast<unsigned char>(read_exactly(kNpyMagic.size(), 1).front());
  if (version < 1 || version > 3)
    file.fail("has the unknown .npy version " + std::to_string(version));
  const std::size_t length_offset = kNpyMagic.size() + 2;
  const std::size_t length_size = version == 1 ? 2 : 4;
  const std::uint64_t length = unsigned_from_bytes(read_exactly(length_offset, length_size), false);
  if (length > kLongestLine) file.fail("the .npy header is damaged: it claims to be too long");
  const std::string text = read_exactly(length_offset + length_size, length);
  NpyHeader header = NpyHeaderParser(text, file).parse();
  header.data_offset = length_offset + length_size + length;
  return header;
}

std::uint64_t unsigned_from_bytes(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    value = value << 8U | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return value;
}

}  // namespace proxcheck::io
