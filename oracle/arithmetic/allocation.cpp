#include "oracle/arithmetic/allocation.hpp"

#include <cstdio>
#include <cstdlib>

#include "oracle/arithmetic/flint.hpp"

namespace proxcheck {
namespace {

void (*arithmetic_new_handler)() = nullptr;

template <class Attempt>
void* granted_block(std::size_t size, Attempt attempt) {
  if (void* block = attempt(); block != nullptr || size == 0) return block;
  arithmetic_new_handler();
  if (void* block = attempt()) return block;
  std::fputs("proxcheck: out of memory\n", stderr);
  std::abort();
}

void* allocate_block(std::size_t size) {
  return granted_block(size, [=] { return std::malloc(size); });
}

void* allocate_zeroed_block(std::size_t count, std::size_t size) {
  return granted_block(count * size, [=] { return std::calloc(count, size); });
}

void* reallocate_block(void* block, std::size_t size) {
  return granted_block(size, [=] { return std::realloc(block, size); });
}

}  // namespace

void set_arithmetic_new_handler(void (*handler)()) {
  arithmetic_new_handler = handler;
  // MPFR allocates through GMP, and Arb through FLINT.
  mp_set_memory_functions(
      allocate_block,
      [](void* block, std::size_t /*old*/, std::size_t size) {
        return reallocate_block(block, size);
      },
      nullptr);
  __flint_set_memory_functions(allocate_block, allocate_zeroed_block, reallocate_block, std::free);
}

}  // namespace proxcheck
