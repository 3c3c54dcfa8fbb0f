#pragma once

#include <string>

/// Each target feeds the bytes to one reader and returns whether it accepted them. It throws
/// std::logic_error if the result, or the message of a refusal, breaks the reader's promises.
namespace proxcheck::fuzz {

bool number(const std::string& bytes);
bool problem_json(const std::string& bytes);
bool method(const std::string& bytes);
bool libsvm(const std::string& bytes);
bool data_table(const std::string& bytes);
bool text_trace(const std::string& bytes);
bool npy_trace(const std::string& bytes);

}  // namespace proxcheck::fuzz
