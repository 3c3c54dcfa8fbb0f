#pragma once

#include <string>
#include <string_view>

#include "io/problem/json_field.hpp"
#include "src/schemes/theorem.hpp"

// Saved methods and theorems. They are data, so reading one runs no code.
namespace proxcheck {

/// `name` stands for the text in messages. A theorem's file also gives its method.
Scheme parse_method_json(std::string_view text, const std::string& name);
Theorem parse_theorem_json(std::string_view text, const std::string& name);

Scheme read_method_file(const std::string& path);
Theorem read_theorem_file(const std::string& path);

/// Within another document.
Scheme read_method_json(const io::JsonField& root);

}  // namespace proxcheck
