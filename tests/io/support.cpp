#include "tests/io/support.hpp"

#include <fstream>
#include <sstream>

#include <fmt/format.h>

namespace proxcheck::io_test {
namespace {

Reading reading_of(const std::function<std::string(const Notice&)>& read) {
  Reading reading;
  try {
    reading.result = read([&reading](const std::string& line) { reading.notices += line + "\n"; });
  } catch (const InputError& error) {
    reading.result = std::string("error: ") + error.what();
  }
  return reading;
}

}  // namespace

Reading read_data(const std::string& bytes, DataOptions options) {
  if (!options.loss) options.loss = LossKind::squared;
  return reading_of([&](const Notice& notice) {
    const Instance instance =
        read_instance(io::InputFile::of_bytes(bytes, "data"), options, notice);
    std::string text = "d=" + std::to_string(instance.problem->dimension());
    for (const auto& op : instance.problem->operators) {
      text += "; " + op.loss.value().label.str() + "|";
      for (const auto& [column, value] : op.loss.value().features) {
        text += fmt::format("{}{}:{}", text.ends_with('|') ? "" : " ", column, value.str());
      }
    }
    return text;
  });
}

std::string trace_text(TraceSource& trace) {
  std::string text;
  for (TraceRow row; trace.next(row);) {
    text += fmt::format("{}{},{},{},{}|", text.empty() ? "" : "; ", row.k,
                        row.index ? std::to_string(*row.index) : "",
                        row.coin ? std::to_string(*row.coin ? 1 : 0) : "",
                        row.gamma ? row.gamma->str() : "");
    for (const auto& x : row.x)
      text += fmt::format("{}{}", text.ends_with('|') ? "" : " ", x.value);
  }
  return text;
}

Reading read_trace(const std::string& bytes, const TableFormat& format, Index dimension) {
  return reading_of([&](const Notice& notice) {
    return trace_text(
        *open_trace(io::InputFile::of_bytes(bytes, "trace"), dimension, format, notice));
  });
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

std::string utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const unsigned unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

std::string file_bytes(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

}  // namespace proxcheck::io_test
