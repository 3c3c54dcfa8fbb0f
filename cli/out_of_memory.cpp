#include "cli/out_of_memory.hpp"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <mutex>
#include <new>

#include "cli/console.hpp"
#include "oracle/arithmetic/flint.hpp"

namespace proxcheck::cli {
namespace {

std::terminate_handler usual_terminate = nullptr;

void* granted(void* block, std::size_t size) {
  if (block == nullptr && size != 0) end_out_of_memory();
  return block;
}

void* allocate(std::size_t size) { return granted(std::malloc(size), size); }

void* allocate_zeroed(std::size_t count, std::size_t size) {
  return granted(std::calloc(count, size), count * size);
}

void* reallocate(void* block, std::size_t size) { return granted(std::realloc(block, size), size); }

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
  // MPFR allocates through GMP, and Arb through FLINT.
  mp_set_memory_functions(
      allocate,
      [](void* block, std::size_t /*old*/, std::size_t size) { return reallocate(block, size); },
      nullptr);
  __flint_set_memory_functions(allocate, allocate_zeroed, reallocate, std::free);
  usual_terminate = std::set_terminate(on_terminate);
}

}  // namespace proxcheck::cli
