#pragma once

#include <functional>
#include <string>
#include <vector>

#include "oracle/worst_case/proof.hpp"
#include "queries/illustrations.hpp"
#include "requests/arguments.hpp"
#include "requests/host.hpp"
#include "requests/result.hpp"

namespace proxcheck::requests {

/// A result, and what is computed only if it is asked for.
struct Reply {
  Result result;
  std::function<std::vector<Illustration>()> illustrations{};  ///< for plots
  std::function<std::string()> junit{};
  std::function<worst_case::Proof()> proof{};  ///< for a certificate, if something was proven
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  Options options;
  Reply (*answer)(const Arguments&, Host&);
};

/// The one way from a request to its result. It checks the outputs, does the work, and writes the
/// files that were asked for. Bad input is an InputError. `words` is as for Arguments.
Reply perform(const Command& command, Arguments::Values values, Host& host,
              std::vector<std::string> words = {});

}  // namespace proxcheck::requests
