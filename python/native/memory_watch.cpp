#include "python/native/memory_watch.hpp"

#include <cstdlib>
#include <mutex>
#include <new>
#include <set>
#include <utility>

#include "oracle/arithmetic/allocation.hpp"

namespace proxcheck::python {
namespace {

/// It is never written to, so it takes only address space.
constexpr std::size_t kReserveBytes = std::size_t{64} << 20U;

std::mutex reserve_mutex;
void* reserve = nullptr;
std::set<MemoryWatch*> watches;

}  // namespace

MemoryWatch::MemoryWatch(std::atomic<bool>& stop_flag) : stop_flag_(stop_flag) {
  static std::once_flag once;
  std::call_once(once, set_arithmetic_new_handler, release_reserve);
  const std::scoped_lock lock(reserve_mutex);
  if (reserve == nullptr) reserve = std::malloc(kReserveBytes);
  if (reserve == nullptr) throw std::bad_alloc();
  watches.insert(this);
}

MemoryWatch::~MemoryWatch() {
  const std::scoped_lock lock(reserve_mutex);
  watches.erase(this);
}

void MemoryWatch::release_reserve() {
  const std::scoped_lock lock(reserve_mutex);
  for (MemoryWatch* watch : watches) {
    watch->ran_out_ = true;
    watch->stop_flag_ = true;
  }
  std::free(std::exchange(reserve, nullptr));
}

void MemoryWatch::require_memory() const {
  if (ran_out_) throw std::bad_alloc();
}

}  // namespace proxcheck::python
