#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

namespace proxcheck {

/// Contents by file name.
using FileSet = std::map<std::string, std::string>;

/// Writes all of these files to the folder and removes the `stale` ones, or else changes none.
/// A failure is an InputError that names the file.
void write_together(const std::filesystem::path& folder, const FileSet& files,
                    const std::set<std::string>& stale = {});

/// The same, in place of the set that it last wrote to the folder. It keeps a listing there.
void write_file_set(const std::filesystem::path& folder, FileSet files);

/// What `write_file_set` will replace or remove in the folder, whatever the new set is.
std::set<std::string> names_of_last_set(const std::filesystem::path& folder);

}  // namespace proxcheck
