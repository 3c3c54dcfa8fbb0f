#include "python/native/solver.hpp"

#include <limits>

#include "python/native/values.hpp"
#include "reports/vectors_json.hpp"
#include "src/message_text.hpp"

namespace proxcheck::python {
namespace {

std::vector<LoggedNumber> iterate_in(const Object& row) {
  constexpr LoggedNumber kMissing{.value = std::numeric_limits<double>::quiet_NaN()};
  const io::Entries entries = entries_in(row);
  std::vector<LoggedNumber> x(entries.size());
  for (std::size_t j = 0; j < x.size(); ++j) x[j] = entries.logged(j).value_or(kMissing);
  return x;
}

Answer answer_in(const Object& returned) try {
  const std::string kind = text_in(returned.item(0));
  if (kind != "iterates") {
    return {kind == "unsupported" ? Answer::Kind::unsupported : Answer::Kind::malformed,
            printable(text_in(returned.item(1)), requests::kLongestRemark)};
  }
  Answer answer{Answer::Kind::iterates};
  for (const Object& row : returned.item(2).items()) answer.iterates.push_back(iterate_in(row));
  return answer;
} catch (const InputError& error) {
  return {Answer::Kind::malformed, error.what()};
}

}  // namespace

requests::Solver solver_in(const Object& function) {
  // The reference is borrowed, since a solver is copied and destroyed without the GIL.
  return [borrowed = function.get()](const VectorCase& input) {
    const std::string request = request_line(input);
    const WithGil held;
    return answer_in(Object::borrow(borrowed)(text_of(request)));
  };
}

}  // namespace proxcheck::python
