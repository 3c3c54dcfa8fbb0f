#include "reports/folder.hpp"

#include <fstream>
#include <set>
#include <utility>
#include <vector>

#include <unistd.h>

#include "reports/files.hpp"
#include "src/error.hpp"

namespace proxcheck {
namespace {

namespace fs = std::filesystem;

constexpr const char* kListing = ".proxcheck-files";

std::set<std::string> listed_in(const fs::path& folder) {
  std::set<std::string> names;
  std::ifstream listing(folder / kListing);
  for (std::string name; std::getline(listing, name);) {
    std::error_code ignored;
    if (name.find('/') == std::string::npos && fs::is_regular_file(folder / name, ignored)) {
      names.insert(name);
    }
  }
  return names;
}

/// Renames that are undone unless they are all kept.
class Exchange {
 public:
  explicit Exchange(fs::path folder)
      : folder_(std::move(folder)), draft_(folder_ / (".draft" + std::to_string(getpid()))) {
    std::error_code error;
    fs::create_directories(draft_, error);
    if (error) fail(folder_, error);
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
    if (fs::is_directory(status)) fail(folder_ / name, make_error_code(std::errc::is_a_directory));
    if (fs::exists(status)) move(folder_ / name, draft_ / "old" / name);
  }

  void install(const std::string& name) { move(draft_ / "new" / name, folder_ / name); }
  void keep() { done_.clear(); }

 private:
  [[noreturn]] static void fail(const fs::path& path, const std::error_code& error) {
    throw InputError(path.string() + ": cannot be written: " + error.message());
  }

  void move(const fs::path& from, const fs::path& to) {
    std::error_code error;
    fs::create_directories(to.parent_path(), error);
    if (!error) fs::rename(from, to, error);
    if (error) fail(folder_ / to.filename(), error);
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

void write_file_set(const fs::path& folder, FileSet files) {
  std::string listing;
  for (const auto& [name, contents] : files) listing += name + '\n';
  files[kListing] = listing;
  write_together(folder, files, listed_in(folder));
}

}  // namespace proxcheck
