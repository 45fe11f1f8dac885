// The error for a value that cannot be used, raised where it is not known whose value it is.
#pragma once

#include <memory>
#include <stdexcept>

#include "blocks/base/phrase.h"

namespace bb {

/// Says what is allowed. phrase_of() gives that back, so that the window can translate it.
class BadValue : public std::invalid_argument {
 public:
  explicit BadValue(const Phrase& advice)
      : std::invalid_argument(english(advice)), advice_(std::make_shared<Phrase>(advice)) {}

  const Phrase& advice() const { return *advice_; }

 private:
  std::shared_ptr<const Phrase> advice_;
};

}  // namespace bb
