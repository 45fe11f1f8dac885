// The error for anything that the user gave and that cannot be used.
#pragma once

#include <stdexcept>
#include <string>

namespace bb {

/// Something that the user gave cannot be used. The message names it, the cause, and what would help.
class InputError : public std::runtime_error {
 public:
  InputError(const std::string& subject, const std::string& cause)
      : std::runtime_error(subject + ": " + cause) {}
};

}  // namespace bb
