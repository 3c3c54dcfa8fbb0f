#include "cli/out_of_memory.hpp"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <mutex>
#include <new>

#include "cli/console.hpp"
#include "oracle/arithmetic/allocation.hpp"

namespace proxcheck::cli {
namespace {

std::terminate_handler usual_terminate = nullptr;

/// For an exception in a destructor, or in a thread of TBB's own.
void on_terminate() {
  try {
    if (const std::exception_ptr thrown = std::current_exception()) std::rethrow_exception(thrown);
  } catch (const std::exception& error) {
    if (is_out_of_memory(error)) end_out_of_memory();
  }
  usual_terminate();
}

}  // namespace

bool is_out_of_memory(const std::exception& error) {
  // TBB has no type for a thread that gets no stack.
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
         std::strstr(error.what(), "pthread_create has failed") == error.what();
}

void end_out_of_memory() {
  static std::mutex first_thread_only;
  first_thread_only.lock();
  std::fflush(stdout);  // so that the rows of a run end with a whole one
  std::fputs("proxcheck: out of memory; ask for less, or allow the program more\n", stderr);
  std::_Exit(kBadInput);
}

void catch_out_of_memory() {
  set_arithmetic_new_handler(end_out_of_memory);
  usual_terminate = std::set_terminate(on_terminate);
}

}  // namespace proxcheck::cli
