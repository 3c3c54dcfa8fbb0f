#pragma once

#include <stdexcept>

namespace proxcheck {

/// The caller's problem, file or setting is at fault. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A method asked for an element of A(x) at a point where that set is empty.
class DomainError : public InputError {
 public:
  using InputError::InputError;
};

/// A term cannot supply what was asked of it. As with any DomainError the method is not defined
/// here, so a verdict that needs it is not-applicable.
class MissingCapability : public DomainError {
 public:
  using DomainError::DomainError;
};

/// A computation reached its limit of precision or work. It proves nothing either way.
class WorkLimit : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace proxcheck
