#include "python/native/terms.hpp"

#include "python/native/job.hpp"
#include "python/native/values.hpp"
#include "requests/term_argument.hpp"

namespace proxcheck::python {
namespace {

/// How Python is to hold the key's value.
const char* python_form(const terms::Key& key) {
  using terms::Form;
  if (key.form == Form::shape) return "tuple";
  if (key.range == terms::Range::lower_end) return "lower ends";
  const bool is_real = key.form == Form::number || key.form == Form::each ||
                       key.form == Form::vector || key.form == Form::list ||
                       key.form == Form::matrix;
  return is_real ? "reals" : "json";
}

}  // namespace

Object make_responder(const Object& function) {
  // The reference is borrowed, since a responder is copied and destroyed without the GIL.
  return handle_of<requests::Value>(
      requests::Responder([borrowed = function.get()](const std::string& lines) {
        const WithGil held;
        return text_in(Object::borrow(borrowed)(text_of(lines)));
      }));
}

Object term_keys(const Object& handle, const Object& given) {
  Job& job = job_in(handle);
  const requests::Arguments arguments("check-prox", {requests::term_option()}, values_in(given),
                                      {});
  const terms::Description term = job.run([&] { return requests::stated_term(arguments, job); });
  std::vector<Object> keys;
  for (const terms::Key& key : term.kind->all_keys()) {
    keys.push_back(tuple_of(text_of(key.name), text_of(python_form(key)),
                            count_of(term.values.count(key.name))));
  }
  return list_of(keys);
}

}  // namespace proxcheck::python
