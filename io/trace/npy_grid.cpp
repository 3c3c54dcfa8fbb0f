#include "io/trace/npy_grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/limits.hpp"
#include "io/trace/npy_header.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::io {
namespace {

bool is_float32(const NpyField& field) { return field.kind == 'f' && field.size == sizeof(float); }

double npy_value(std::string_view bytes, const NpyField& field) {
  const std::uint64_t bits = unsigned_from_bytes(bytes, field.big_endian);
  if (is_float32(field)) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (field.kind == 'f') return std::bit_cast<double>(bits);
  if (field.kind != 'i') return static_cast<double>(bits);
  const std::uint64_t sign = std::uint64_t{1} << (8 * field.size - 1);
  return static_cast<double>(static_cast<std::int64_t>((bits ^ sign) - sign));
}

class NpyGrid final : public Grid {
 public:
  NpyGrid(InputFile file, const Notice& notice)
      : file_(std::move(file)), header_(read_npy_header(file_)) {
    measure();
    if (std::ranges::any_of(header_.fields, is_float32)) {
      notice(file_.name() + ": holds float32, so its iterates call for --precision float");
    }
    if (header_.fields.front().name.empty()) return;
    for (const NpyField& field : header_.fields) names_.push_back(field.name);
  }

  [[nodiscard]] const std::string& file_name() const override { return file_.name(); }
  [[nodiscard]] std::size_t width() const override { return elements_ * header_.fields.size(); }
  [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }
  [[nodiscard]] std::size_t row_width() const override { return width(); }

  bool next() override {
    if (rows_read_ == rows_) return false;
    if (rows_read_ == block_start_ + block_rows_) load_block();
    ++rows_read_;
    return true;
  }

  void rewind() override { rows_read_ = block_start_ = block_rows_ = 0; }

  /// As NumPy would subscript it.
  [[nodiscard]] std::string place() const override {
    return fmt::format("{}[{}]", file_name(), std::max<std::uint64_t>(rows_read_, 1) - 1);
  }

  std::optional<LoggedNumber> logged(std::size_t column) override {
    return LoggedNumber{.value = value(column), .exact = true};
  }

  Rational exact(std::size_t column) override {
    if (!std::isfinite(value(column))) fail_cell(column, "the value is not finite");
    return to_rational(value(column));
  }

 private:
  /// Axes of length 1 after the first do not count: a list of column vectors has one.
  void measure() {
    std::vector<std::uint64_t> axes = header_.shape;
    if (!axes.empty()) axes.erase(std::remove(axes.begin() + 1, axes.end(), 1), axes.end());
    const bool structured = header_.fields.size() > 1 || !header_.fields.front().name.empty();
    if (axes.empty() || axes.size() > (structured ? 1 : 2)) {
      fail_shape("but a trace has one row for each step");
    }
    rows_ = axes.front();
    elements_ = axes.size() == 2 ? axes.back() : 1;
    if (rows_ == 0 || elements_ == 0) fail_shape("so it is empty");
    if (elements_ > kMostColumns) {
      fail_shape("more columns than the limit of " + std::to_string(kMostColumns));
    }
    const std::uint64_t row_size = elements_ * header_.element_size;
    // Zero, one or two bytes are found from the last one on.
    const std::size_t found =
        rows_ > kLargestCount / row_size
            ? 0
            : file_.read(header_.data_offset + rows_ * row_size - 1, 2).size();
    if (found == 0) fail_shape("but the file ends before the array does, so it seems cut off");
    if (found == 2) fail_shape("but more follows the array; save the whole trace as one array");
  }

  [[noreturn]] void fail_shape(const std::string& cause) const {
    const auto shown = std::min<std::ptrdiff_t>(std::ssize(header_.shape), 8);
    file_.fail(fmt::format("has shape ({}), {}",
                           fmt::join(header_.shape.begin(), header_.shape.begin() + shown, ", "),
                           cause));
  }

  /// The next rows, in the file's own order.
  void load_block() {
    const std::size_t size = header_.element_size;
    block_start_ = rows_read_;
    block_rows_ = std::clamp<std::uint64_t>(kMebibyte / (elements_ * size), 1, rows_ - rows_read_);
    if (!header_.fortran_order) {
      block_ = file_.read(header_.data_offset + block_start_ * elements_ * size,
                          block_rows_ * elements_ * size);
      return;
    }
    block_.clear();
    for (std::size_t e = 0; e < elements_; ++e) {
      block_ +=
          file_.read(header_.data_offset + (e * rows_ + block_start_) * size, block_rows_ * size);
    }
  }

  [[nodiscard]] double value(std::size_t column) const {
    const NpyField& field = header_.fields[elements_ == 1 ? column : 0];
    const std::size_t element = elements_ == 1 ? 0 : column;
    const std::uint64_t row = rows_read_ - 1 - block_start_;
    const std::uint64_t position =
        header_.fortran_order ? element * block_rows_ + row : row * elements_ + element;
    return npy_value(
        std::string_view(block_).substr(position * header_.element_size + field.offset, field.size),
        field);
  }

  InputFile file_;
  NpyHeader header_;
  std::vector<std::string> names_;
  std::uint64_t rows_ = 0;
  std::size_t elements_ = 0;  ///< in a row
  std::uint64_t rows_read_ = 0;
  std::string block_;
  std::uint64_t block_start_ = 0;
  std::uint64_t block_rows_ = 0;
};

}  // namespace

bool is_npy(InputFile& file) { return file.read(0, kNpyMagic.size()) == kNpyMagic; }

std::unique_ptr<Grid> open_npy(InputFile file, const Notice& notice) {
  return std::make_unique<NpyGrid>(std::move(file), notice);
}

}  // namespace proxcheck::io
