#include "reports/folder.hpp"

#include <fstream>
#include <set>
#include <utility>
#include <vector>

#include <unistd.h>

#include "reports/files.hpp"

namespace proxcheck {
namespace {

namespace fs = std::filesystem;

constexpr const char* kListing = ".proxcheck-files";

/// Renames that are undone unless they are all kept.
class Exchange {
 public:
  explicit Exchange(const fs::path& folder)
      : folder_(destination_of(folder)), draft_(folder_ / (".draft" + std::to_string(getpid()))) {
    std::error_code error;
    fs::create_directories(draft_, error);
    if (error) throw_unwritable(folder_, error);
  }
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  ~Exchange() {
    std::error_code error;
    for (; !done_.empty() && !error; done_.pop_back()) {
      fs::rename(done_.back().second, done_.back().first, error);
    }
    if (!error) fs::remove_all(draft_, error);  // or else it holds the only copy of a file
  }

  void prepare(const std::string& name, std::string_view contents) {
    write_file(draft_ / "new" / name, contents);
  }

  void retire(const std::string& name) {
    std::error_code unknown;
    const fs::file_status status = fs::symlink_status(folder_ / name, unknown);
    if (fs::is_directory(status))
      throw_unwritable(folder_ / name, make_error_code(std::errc::is_a_directory));
    if (fs::exists(status)) move(folder_ / name, draft_ / "old" / name);
  }

  void install(const std::string& name) { move(draft_ / "new" / name, folder_ / name); }
  void keep() { done_.clear(); }

 private:
  void move(const fs::path& from, const fs::path& to) {
    std::error_code error;
    fs::create_directories(to.parent_path(), error);
    if (!error) fs::rename(from, to, error);
    if (error) throw_unwritable(folder_ / to.filename(), error);
    done_.emplace_back(from, to);
  }

  fs::path folder_;
  fs::path draft_;
  std::vector<std::pair<fs::path, fs::path>> done_;
};

}  // namespace

void write_together(const fs::path& folder, const FileSet& files,
                    const std::set<std::string>& stale) {
  Exchange exchange(folder);
  for (const auto& [name, contents] : files) exchange.prepare(name, contents);
  for (const auto& [name, contents] : files) {
    exchange.retire(name);
    exchange.install(name);
  }
  for (const std::string& name : stale) {
    if (!files.contains(name)) exchange.retire(name);
  }
  exchange.keep();
}

std::set<std::string> names_of_last_set(const fs::path& folder) {
  std::set<std::string> names{kListing};
  std::ifstream listing(folder / kListing);
  for (std::string name; std::getline(listing, name);) {
    std::error_code ignored;
    if (name.find('/') == std::string::npos && fs::is_regular_file(folder / name, ignored)) {
      names.insert(name);
    }
  }
  return names;
}

void write_file_set(const fs::path& folder, FileSet files) {
  std::string listing;
  for (const auto& [name, contents] : files) listing += name + '\n';
  files[kListing] = listing;
  write_together(folder, files, names_of_last_set(folder));
}

}  // namespace proxcheck
