// Counts heap allocations. The program's operator new also serves the libraries that it loads.
#include <cstddef>
#include <cstdlib>
#include <new>

namespace {

thread_local std::size_t allocated = 0;

void* allocate(std::size_t size, std::size_t alignment) noexcept {
  ++allocated;
  return std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
}

void* or_throw(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

}  // namespace

namespace clayplane::hosts::testing {
std::size_t allocations() { return allocated; }
}  // namespace clayplane::hosts::testing

void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return allocate(size, alignof(std::max_align_t));
}
void* operator new(std::size_t size) { return or_throw(operator new(size, std::nothrow)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return or_throw(allocate(size, static_cast<std::size_t>(alignment)));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { std::free(memory); }
