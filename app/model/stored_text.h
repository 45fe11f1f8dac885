// Reads findings that were stored as finished English, as in an exported test or a first-version history.
#pragma once

#include "blocks/base/phrase.h"

namespace bb {

/// It gives the same English again. Each option in it becomes a setting, so that the window can name its
/// control.
Phrase from_english(std::string_view text);
/// One that this release does not know keeps its option as its label.
Setting setting_named(const std::string& option);

}  // namespace bb
