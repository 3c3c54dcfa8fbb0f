#pragma once

#include <vector>

#include "requests/command.hpp"

namespace proxcheck::cli {

/// The commands of every front, and `describe`, which is about this one.
std::vector<requests::Command> command_line_commands();

}  // namespace proxcheck::cli
