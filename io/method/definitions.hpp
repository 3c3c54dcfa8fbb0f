#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/problem/json_field.hpp"
#include "src/schemes/scheme.hpp"

// What the files of methods and of theorems share.
namespace proxcheck::io {

struct DeclaredParameter {
  std::string name;
  bool is_list = false;
  std::vector<Rational> values{};
};

void require_format(const JsonField& root, std::string_view format);

/// The items of a list that may be absent, and that has at most so many.
std::vector<JsonField> items_under(const JsonField& parent, std::string_view key, std::size_t most);

/// A name that is safe in a file name and in a claim's id.
std::string read_title(const JsonField& field);
std::string read_identifier(const JsonField& field);

/// From a string or a number.
Formula read_formula(const JsonField& field);

/// One number or a list of them.
std::vector<Rational> read_numbers(const JsonField& field);

std::vector<DeclaredParameter> read_parameters(const JsonField& root);
Places read_places(const JsonField& root);

}  // namespace proxcheck::io
