#include "hw/radio/printed.h"

#include <cstdio>
#include <mutex>
#include <new>

namespace bb::hw {
namespace {

thread_local std::string* caught_text = nullptr;

/// glibc lets `stderr` be pointed at another stream, and an unbuffered one writes on the caller's thread.
/// Redirecting the descriptor would catch every thread's text, and every child's.
struct Diversion {
  Diversion() {
    if (stream == nullptr) throw std::bad_alloc();
    std::setvbuf(stream, nullptr, _IONBF, 0);
  }

  static ssize_t write(void* usual, const char* text, size_t size) {
    if (caught_text == nullptr)
      return static_cast<ssize_t>(std::fwrite(text, 1, size, static_cast<FILE*>(usual)));
    caught_text->append(text, size);
    return static_cast<ssize_t>(size);
  }

  FILE* usual = stderr;
  /// Never closed, as another thread may have just read `stderr`.
  FILE* stream = fopencookie(usual, "w", {nullptr, write, nullptr, nullptr});
  std::mutex mutex;
  int users = 0;
};

Diversion& diversion() {
  static auto* const one = new Diversion;
  return *one;
}

}  // namespace

Printed::Printed() {
  const std::scoped_lock lock(diversion().mutex);
  caught_text = &text_;
  if (diversion().users++ == 0) stderr = diversion().stream;
}

Printed::~Printed() {
  const std::scoped_lock lock(diversion().mutex);
  caught_text = nullptr;
  if (--diversion().users == 0) stderr = diversion().usual;
}

}  // namespace bb::hw
