// Catches what a driver prints, where it gives no other sign of a fault.
#pragma once

#include <string>

namespace bb::hw {

/// While it lives, what this thread writes to C's `stderr` is kept and not shown. Other threads' text passes.
class Printed {
 public:
  Printed();
  Printed(const Printed&) = delete;
  Printed& operator=(const Printed&) = delete;
  ~Printed();

  const std::string& text() const { return text_; }
  bool has(std::string_view words) const { return text_.find(words) != std::string::npos; }

 private:
  std::string text_;
};

}  // namespace bb::hw
