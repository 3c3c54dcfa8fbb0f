#include "reports/files.hpp"

#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

#include <unistd.h>

#include "src/error.hpp"

namespace proxcheck {
namespace {

std::error_code write_in_place(const std::filesystem::path& path, std::string_view contents) {
  errno = 0;
  std::ofstream out(path, std::ios::binary);
  out << contents;
  out.close();
  return {out ? 0 : errno != 0 ? errno : EIO, std::generic_category()};
}

std::error_code replace_file(const std::filesystem::path& path, std::string_view contents) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) return error;
  const std::filesystem::path draft = path.string() + ".draft" + std::to_string(getpid());
  error = write_in_place(draft, contents);
  if (!error) std::filesystem::rename(draft, path, error);
  std::error_code ignored;
  if (error) std::filesystem::remove(draft, ignored);
  return error;
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view contents) {
  // A device or a pipe cannot be replaced, and a link should lead to the new contents.
  std::error_code unresolved;
  const bool is_special = std::filesystem::is_other(path, unresolved);
  const std::filesystem::path target = std::filesystem::canonical(path, unresolved);
  const std::error_code error = is_special ? write_in_place(path, contents)
                                           : replace_file(unresolved ? path : target, contents);
  if (error) throw InputError(path.string() + ": cannot be written: " + error.message());
}

}  // namespace proxcheck
