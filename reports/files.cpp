#include "reports/files.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string>
#include <utility>

#include <unistd.h>

#include "src/error.hpp"

namespace proxcheck {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

std::error_code write_in_place(const fs::path& path, std::string_view contents) {
  errno = 0;
  std::ofstream out(path, std::ios::binary);
  out << contents;
  out.close();
  return out ? std::error_code() : last_error();
}

/// A new folder inside another. It goes, with all that is in it, however the scope is left.
class DraftFolder {
 public:
  /// `wanted` is the file that a failure is blamed on.
  DraftFolder(const fs::path& parent, const fs::path& wanted) {
    std::string name = (parent / ".draftXXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw_unwritable(wanted, last_error());
    path_ = std::move(name);
  }
  DraftFolder(const DraftFolder&) = delete;
  DraftFolder& operator=(const DraftFolder&) = delete;
  ~DraftFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

std::error_code replace_file(const fs::path& path, std::string_view contents) {
  const fs::path target = destination_of(path);
  std::error_code error;
  fs::create_directories(target.parent_path(), error);
  if (error) return error;
  const DraftFolder draft(target.parent_path(), path);
  error = write_in_place(draft.path() / "new", contents);
  if (!error) fs::rename(draft.path() / "new", target, error);
  return error;
}

/// Unlike weakly_canonical, it follows a link whose target is still to be made.
fs::path follow_links(const fs::path& absolute, int& links_left) {
  fs::path place;
  for (const fs::path& part : absolute) {
    if (part.empty() || part == ".") continue;
    place = part == ".." ? place.parent_path() : place / part;
    std::error_code no_link;
    const fs::path target = fs::read_symlink(place, no_link);
    if (!no_link && --links_left >= 0)
      place = follow_links(place.parent_path() / target, links_left);
  }
  return place;
}

/// Makes the missing part of `target` in a draft beside it, where no other writer is disturbed.
void rehearse(const fs::path& target, const fs::path& wanted) {
  fs::path existing = target.parent_path();
  std::error_code error;
  while (existing.has_relative_path() && !fs::exists(fs::symlink_status(existing, error))) {
    existing = existing.parent_path();
  }
  const DraftFolder draft(existing, wanted);
  const fs::path copy = draft.path() / target.lexically_relative(existing);
  fs::create_directories(copy.parent_path(), error);
  if (!error) error = write_in_place(copy, "\n");
  if (error) throw_unwritable(wanted, error);
}

}  // namespace

void throw_unwritable(const fs::path& path, const std::error_code& error) {
  throw InputError(path.string() + ": cannot be written: " + error.message());
}

fs::path destination_of(const fs::path& path) {
  int links_left = 40;  // beyond that they form a loop
  std::error_code error;
  fs::path place = follow_links(fs::absolute(path, error), links_left);
  if (links_left < 0)
    throw_unwritable(path, make_error_code(std::errc::too_many_symbolic_link_levels));
  return place;
}

void write_file(const fs::path& path, std::string_view contents) {
  // A device or a pipe cannot be replaced.
  std::error_code unknown;
  const std::error_code error =
      fs::is_other(path, unknown) ? write_in_place(path, contents) : replace_file(path, contents);
  if (error) throw_unwritable(path, error);
}

void require_writable_file(const fs::path& path) {
  std::error_code unknown;
  if (!path.has_filename() || fs::is_directory(path, unknown))
    throw_unwritable(path, make_error_code(std::errc::is_a_directory));
  if (!fs::is_other(path, unknown)) return rehearse(destination_of(path), path);
  if (access(path.c_str(), W_OK) != 0) throw_unwritable(path, last_error());
}

void require_writable_folder(const fs::path& folder) {
  rehearse(destination_of(folder) / ".trial", folder);
}

}  // namespace proxcheck
