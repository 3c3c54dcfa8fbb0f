#include "requests/file_ledger.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <sys/stat.h>

#include "reports/files.hpp"

namespace proxcheck::requests {
namespace {

[[noreturn]] void throw_clash(const FileUse& output, const FileUse& other) {
  throw InputError(fmt::format("{}: writing {} would overwrite {} ({}); choose another name",
                               output.role, output.path.string(), other.role, other.path.string()));
}

}  // namespace

FileLedger::Entry::Entry(FileUse of)
    : use(std::move(of)), destination((destination_of(use.path) / "").string()) {
  struct stat status {};
  if (stat(use.path.c_str(), &status) != 0) return;
  identity.emplace(status.st_dev, status.st_ino);
  is_file = S_ISREG(status.st_mode);
}

bool FileLedger::Entry::needs_place_of(const Entry& file) const {
  return file.is_file &&
         (destination.starts_with(file.destination) || (identity && identity == file.identity));
}

const FileLedger::Entry* FileLedger::clash_with(const Entry& entry) const {
  const auto found = std::ranges::find_if(entries_, [&entry](const Entry& other) {
    // The files of one output are each replaced by name, so links among them do no harm.
    if (entry.use.role == other.use.role) return false;
    return entry.needs_place_of(other) || other.needs_place_of(entry);
  });
  return found == entries_.end() ? nullptr : &*found;
}

void FileLedger::protect(FileUse use) { entries_.emplace_back(std::move(use)); }

void FileLedger::claim(FileUse use) {
  Entry entry(std::move(use));
  if (const Entry* other = clash_with(entry)) throw_clash(entry.use, other->use);
  entries_.push_back(std::move(entry));
}

void FileLedger::require_room_for(const FileUse& folder) const {
  const Entry entry(folder);
  for (const Entry& other : entries_) {
    if (entry.needs_place_of(other)) throw_clash(folder, other.use);
  }
}

bool FileLedger::is_free(const std::filesystem::path& path) const {
  return clash_with(Entry({"", path})) == nullptr;
}

}  // namespace proxcheck::requests
