#pragma once

#include "queries/worst_case/question.hpp"
#include "requests/arguments.hpp"

namespace proxcheck::requests {

/// The method or the theorem, its parameters, and the class.
Options class_question_options();

/// `swept` names a value that need not be given, because a sweep will set it.
worst_case::Question class_question(const Arguments& arguments, const std::string& swept);

}  // namespace proxcheck::requests
