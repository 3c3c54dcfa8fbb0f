#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/problem_reader.hpp"
#include "io/trace_reader.hpp"

namespace proxcheck::io_test {

/// What a reader made of some bytes, as text that a test can spell out.
struct Reading {
  std::string result;  ///< or "error: " and the message
  std::string notices;
};

/// The file is called "data". A row reads "label|column:value column:value", after "d=2".
Reading read_data(const std::string& bytes, DataOptions options = {});

/// The file is called "trace". A row reads "k,index,coin,gamma|x x".
Reading read_trace(const std::string& bytes, const TableFormat& format = {}, Index dimension = 2);
std::string trace_text(TraceSource& trace);

/// The message of the InputError that the action throws, or "accepted".
std::string refusal(const std::function<void()>& action);

std::string replaced(std::string text, const std::string& from, const std::string& to);
std::string repeated(const std::string& text, std::size_t times);
std::string utf16(const std::u16string& text, bool big_endian);
std::string file_bytes(const std::filesystem::path& path);

}  // namespace proxcheck::io_test
