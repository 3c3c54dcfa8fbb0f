#pragma once

#include "python/native/job.hpp"
#include "requests/command.hpp"

// The request layer's results as Python takes them. _core.pyi describes their forms.
namespace proxcheck::python {

/// A trajectory is played here, as part of the job.
Object outcome_of(const std::string& command, requests::Reply reply, Job& job);

/// The plots of a report, as JSON. `figures` comes from an outcome.
Object plots_json(const Object& job, const Object& figures);

}  // namespace proxcheck::python
