#pragma once

#include <filesystem>
#include <string_view>

namespace proxcheck {

/// Writes the whole file or leaves the old one as it was. Missing folders are made. A failure is an
/// InputError that names the file.
void write_file(const std::filesystem::path& path, std::string_view contents);

}  // namespace proxcheck
