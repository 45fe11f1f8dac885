#include "hw/input_error.h"

#include "hw/bad_value.h"

namespace bb {

InputError::InputError(const Phrase::Argument& subject, const Phrase::Argument& cause)
    : std::runtime_error(english(about(subject, cause))),
      message_(std::make_shared<Phrase>(about(subject, cause))) {}

Phrase about(const Phrase::Argument& subject, const Phrase::Argument& remark) {
  return phrase("{}: {}", subject, remark);
}

// Translators: a setting, and the value that it was given.
Phrase given(Setting setting, const std::string& value) { return phrase("{0} {1}", setting, value); }

Phrase phrase_of(const std::exception& error) {
  if (const auto* value = dynamic_cast<const BadValue*>(&error)) return value->advice();
  const auto* own = dynamic_cast<const InputError*>(&error);
  return own != nullptr ? own->message() : verbatim(error.what());
}

}  // namespace bb
