#include "python/native/problems.hpp"

#include <fmt/format.h>

#include "io/limits.hpp"
#include "python/native/job.hpp"
#include "python/native/values.hpp"
#include "requests/problem_options.hpp"

namespace proxcheck::python {

Object load_problem(const Object& handle, const Object& given) {
  Job& job = job_in(handle);
  const requests::Arguments arguments("Problem", requests::problem_options(), values_in(given), {});
  const Instance instance = job.run([&] { return requests::load_instance(arguments, job); });
  return tuple_of(handle_of<requests::Value>(instance), count_of(instance.problem->size()),
                  count_of(static_cast<std::uint64_t>(instance.problem->dimension())));
}

Object problem_json(const Object& job, const Object& problem) {
  const auto& instance = std::get<Instance>(held_in<requests::Value>(problem));
  // A problem file has a dense matrix for each operator, however sparse the data were.
  constexpr std::uint64_t kMostMatrixEntries = io::kMostProblemMemory / 256;
  const std::size_t n = instance.problem->size();
  const auto d = static_cast<std::uint64_t>(instance.problem->dimension());
  if (d * d > kMostMatrixEntries / n) {
    throw InputError(fmt::format("problem: {} matrices of {} rows are too many for a file", n, d));
  }
  return text_of(job_in(job).run([&instance] { return json_text(instance_json(instance)); }));
}

Object data_rows(const Object& problem) {
  std::vector<Object> rows;
  for (const auto& op : std::get<Instance>(held_in<requests::Value>(problem)).problem->operators) {
    if (!op.loss) throw InputError("problem: it was not made from data");
    std::vector<Object> features;
    features.reserve(op.loss->features.size());
    for (const auto& [column, value] : op.loss->features) {
      features.push_back(tuple_of(count_of(static_cast<std::uint64_t>(column)), ratio_of(value)));
    }
    rows.push_back(tuple_of(ratio_of(op.loss->label), list_of(features)));
  }
  return list_of(rows);
}

}  // namespace proxcheck::python
