// The error for anything that the user gave and that cannot be used.
#pragma once

#include <memory>
#include <stdexcept>

#include "blocks/base/phrase.h"

namespace bb {

/// Something that the user gave cannot be used. The message names it, the cause, and what would help.
class InputError : public std::runtime_error {
 public:
  /// Each is a phrase, a setting, or text that is shown as it is.
  InputError(const Phrase::Argument& subject, const Phrase::Argument& cause);

  const Phrase& message() const { return *message_; }
  Phrase cause() const { return verbatim(message_->arguments[1]); }

 private:
  std::shared_ptr<const Phrase> message_;
};

/// What is said of a file, a radio or a setting.
Phrase about(const Phrase::Argument& subject, const Phrase::Argument& remark);
/// A setting with the value that it was given.
Phrase given(Setting setting, const std::string& value);
Phrase phrase_of(const std::exception& error);

}  // namespace bb
