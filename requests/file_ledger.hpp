#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sys/types.h>

#include "requests/host.hpp"

namespace proxcheck::requests {

/// The files of one request, so that none is written over another. Two paths clash if they lead to
/// one file, by any links, or if one is a file where the other needs a folder. Devices and pipes
/// hold nothing that could be lost, and never clash.
class FileLedger {
 public:
  /// A file that must stay as it is.
  void protect(FileUse use);

  /// A file to be written or removed. A clash is an InputError that names both.
  void claim(FileUse use);

  /// A folder to be written in.
  void require_room_for(const FileUse& folder) const;

  [[nodiscard]] bool is_free(const std::filesystem::path& path) const;

 private:
  /// A use, with what the file system says of it.
  struct Entry {
    explicit Entry(FileUse of);
    [[nodiscard]] bool needs_place_of(const Entry& file) const;

    FileUse use;
    std::string destination;                          ///< ends with a slash
    std::optional<std::pair<dev_t, ino_t>> identity;  ///< shared by hard links
    bool is_file = true;                              ///< or will be one
  };

  [[nodiscard]] const Entry* clash_with(const Entry& entry) const;

  std::vector<Entry> entries_;
};

}  // namespace proxcheck::requests
