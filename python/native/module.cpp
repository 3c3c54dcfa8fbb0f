// proxcheck._core: the request layer, as functions of the package's own. See _core.pyi.
#include <array>

#include "io/limits.hpp"
#include "python/native/definitions.hpp"
#include "python/native/problems.hpp"
#include "python/native/replies.hpp"
#include "python/native/terms.hpp"
#include "python/native/values.hpp"
#include "requests/commands.hpp"
#include "requests/problem_options.hpp"
#include "src/message_text.hpp"

namespace proxcheck::python {
namespace {

using requests::Command;

const std::vector<Command>& known_commands() {
  static const std::vector<Command> kCommands = requests::all_commands();
  return kCommands;
}

const Command& command_named(const Object& name) {
  const auto found = std::ranges::find(known_commands(), text_in(name), &Command::name);
  if (found == known_commands().end()) throw InputError("there is no such command");
  return *found;
}

Json options_json(const requests::Options& options) {
  Json json = Json::array();
  for (const requests::Option& option : options) {
    json.push_back({{"name", option.name},
                    {"value", option.value},
                    {"help", option.help},
                    {"is_operand", option.is_operand()},
                    {"is_switch", option.is_switch()},
                    {"is_required", option.is_required()},
                    {"repeats", option.repeats()}});
  }
  return json;
}

Object describe() {
  Json json{{"version", PROXCHECK_VERSION},
            {"most_entries", io::kMostProblemMemory / sizeof(double) / 2},
            {"problem_options", options_json(requests::problem_options())}};
  for (const Command& command : known_commands()) {
    json["commands"][command.name] = {{"summary", command.summary},
                                      {"options", options_json(command.options)}};
  }
  return text_of(json.dump());
}

Object make_job() { return handle_of(std::make_unique<Job>()); }

Object job_state(const Object& job) { return job_in(job).state(); }

Object stop_job(const Object& job) {
  job_in(job).stop();
  return Object::none();
}

Object perform(const Object& handle, const Object& name, const Object& given) {
  Job& job = job_in(handle);
  const Command& command = command_named(name);
  auto values = values_in(given);
  return outcome_of(command.name,
                    job.run([&] { return requests::perform(command, std::move(values), job); }),
                    job);
}

Object command_line(const Object& name, const Object& given) {
  const Command& command = command_named(name);
  const requests::Arguments arguments(command.name, command.options, values_in(given), {});
  return text_of(requests::shell_line(arguments.words()));
}

void raise_in_python(PyObject* type, const std::string& message) {
  PyErr_SetString(type, printable_lines(message).c_str());
}

/// Sets Python's error from the exception in flight.
void pass_on_exception(PyObject* module) try {
  try {
    throw;
  } catch (const InputError& error) {
    raise_in_python(Object::borrow(module).attribute("Refusal").get(), error.what());
  } catch (const Interrupted&) {
    PyErr_SetNone(PyExc_KeyboardInterrupt);
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    raise_in_python(PyExc_RuntimeError, error.what());
  }
} catch (const PythonError&) {
  // It is set already.
} catch (const std::bad_alloc&) {
  PyErr_NoMemory();
}

template <class... Parameters>
Object call_with(Object (*function)(Parameters...), const Object& tuple) {
  const std::vector<Object> arguments = tuple.items();
  if (arguments.size() != sizeof...(Parameters)) throw InputError("wrong number of arguments");
  return [&]<std::size_t... Positions>(std::index_sequence<Positions...> /*positions*/) {
    return function(arguments[Positions]...);
  }
  (std::index_sequence_for<Parameters...>{});
}

template <auto Function>
constexpr PyMethodDef exposed(const char* name) {
  const PyCFunction guarded = [](PyObject* module, PyObject* arguments) -> PyObject* {
    try {
      return call_with(Function, Object::borrow(arguments)).new_reference();
    } catch (...) {
      pass_on_exception(module);
      return nullptr;
    }
  };
  return {name, guarded, METH_VARARGS, nullptr};
}

std::array functions{exposed<describe>("describe"),
                     exposed<make_point>("make_point"),
                     exposed<make_document>("make_document"),
                     exposed<make_data>("make_data"),
                     exposed<make_table>("make_table"),
                     exposed<make_shard>("make_shard"),
                     exposed<make_job>("make_job"),
                     exposed<job_state>("job_state"),
                     exposed<stop_job>("stop_job"),
                     exposed<perform>("perform"),
                     exposed<command_line>("command_line"),
                     exposed<load_problem>("load_problem"),
                     exposed<problem_json>("problem_json"),
                     exposed<data_rows>("data_rows"),
                     exposed<plots_json>("plots_json"),
                     exposed<simplify_formula>("simplify_formula"),
                     exposed<read_method>("read_method"),
                     exposed<read_theorem>("read_theorem"),
                     exposed<make_responder>("make_responder"),
                     exposed<term_keys>("term_keys"),
                     PyMethodDef{}};

PyModuleDef definition{PyModuleDef_HEAD_INIT,
                       "proxcheck._core",
                       nullptr,
                       -1,
                       functions.data(),
                       nullptr,
                       nullptr,
                       nullptr,
                       nullptr};

}  // namespace
}  // namespace proxcheck::python

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python looks for this name.
PyMODINIT_FUNC PyInit__core() try {
  using proxcheck::python::Object;
  const Object module(PyModule_Create(&proxcheck::python::definition));
  const Object refusal(PyErr_NewException("proxcheck._core.Refusal", PyExc_ValueError, nullptr));
  if (PyModule_AddObjectRef(module.get(), "Refusal", refusal.get()) != 0) return nullptr;
  return module.new_reference();
} catch (const proxcheck::python::PythonError&) {
  return nullptr;
}
