// The settings of a test as rows, from which the command line makes its options and the window its controls.
#pragma once

#include "app/bench/test_description.h"

namespace bb {

struct SettingRow {
  enum class Group { source, beacon, transmitter };
  /// They combine as bits.
  enum Property : unsigned {
    /// It means nothing for a recording.
    kNeedsRadio = 1U << 0U,
    /// It is true of one source, and must not be carried over to the next.
    kDescribesSource = 1U << 1U,
    kRepeats = 1U << 2U,
  };

  Setting setting;
  Group group;
  /// What stands for its value in the help; empty for a switch.
  std::string_view form;
  /// With its default.
  Phrase help;
  /// Throws std::invalid_argument with what is allowed.
  std::function<void(const std::string& text, TestDescription& test)> read;
  unsigned properties = 0;

  bool has(Property property) const { return (properties & property) != 0; }
  /// Throws InputError, which names the setting and the text.
  void take(const std::string& text, TestDescription& test) const;
};

std::span<const SettingRow> setting_rows();

}  // namespace bb
