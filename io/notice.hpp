#pragma once

#include <functional>
#include <string>

namespace proxcheck {

/// Is told what a reader assumed about a file, a line at a time. Each line names the file.
using Notice = std::function<void(const std::string&)>;

}  // namespace proxcheck
