// The test-coded profiles that are shipped.
#pragma once

#include <span>
#include <string>

#include "app/emulator/profile.h"
#include "blocks/base/phrase.h"

namespace bb::emulator {

/// A shipped profile, compiled in from presets/NAME.toml.
struct Preset {
  std::string_view name;
  std::string_view text;

  /// The comment on its first line.
  std::string_view summary() const { return text.substr(2, text.find('\n') - 2); }
  /// For a list to choose from.
  Phrase title() const;
};

std::span<const Preset> presets();
/// Both throw InputError with the names that there are.
const Preset& preset_named(const std::string& name);
Profile preset_profile(const std::string& name);

}  // namespace bb::emulator
