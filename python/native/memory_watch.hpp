#pragma once

#include <atomic>

namespace proxcheck::python {

/// Keeps exact arithmetic from ending the interpreter when memory runs out. It is then handed a
/// reserve, on which the work reaches its next check of the stop flag, and unwinds from there.
class MemoryWatch {
 public:
  /// Throws std::bad_alloc if there is no room for the reserve.
  explicit MemoryWatch(std::atomic<bool>& stop_flag);
  MemoryWatch(const MemoryWatch&) = delete;
  MemoryWatch& operator=(const MemoryWatch&) = delete;
  ~MemoryWatch();

  /// The result of `work`, or std::bad_alloc if it was stopped for want of memory.
  template <class Work>
  auto run(Work work) const {
    try {
      auto result = work();
      require_memory();
      return result;
    } catch (...) {
      require_memory();
      throw;
    }
  }

 private:
  static void release_reserve();
  void require_memory() const;

  std::atomic<bool>& stop_flag_;
  std::atomic<bool> ran_out_{false};
};

}  // namespace proxcheck::python
