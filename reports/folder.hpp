#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace proxcheck {

/// Contents by file name.
using FileSet = std::map<std::string, std::string>;

/// Puts these files in place of the set that it last wrote to the folder, and touches no others.
/// A failure is an InputError that names the file, and leaves the earlier set as it was.
void write_file_set(const std::filesystem::path& folder, FileSet files);

}  // namespace proxcheck
