#pragma once

#include <filesystem>
#include <string_view>
#include <system_error>

namespace proxcheck {

/// Writes the whole file or leaves the old one as it was. Missing folders are made. A failure is an
/// InputError that names the file.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// Where a write to this path lands: absolute, and through every link, even one to a missing file.
std::filesystem::path destination_of(const std::filesystem::path& path);

/// These try, and leave nothing behind. A failure is the InputError that writing would give.
void require_writable_file(const std::filesystem::path& path);
void require_writable_folder(const std::filesystem::path& folder);

[[noreturn]] void throw_unwritable(const std::filesystem::path& path, const std::error_code& error);

}  // namespace proxcheck
