// What kind of value each setting takes, in what unit and range, and how the window explains it.
#pragma once

#include "blocks/base/phrase.h"

namespace bb {

/// A range of numbers as people see them.
struct NumberRange {
  double least = 0;
  double most = 0;
  std::string_view unit;
  int decimals = 0;
  /// Where its arrows start from.
  double start = 0;
  /// What one of `unit` is in the setting's own.
  double scale = 1;
};

struct Control {
  enum class Kind {
    tick,
    number,
    /// A number of decibels with its uncertainty.
    level,
    choice,
    /// Any of the choices.
    choices,
    text,
    folder,
    port,
    address,
    radio,
    gains,
    /// A level for each band.
    band_levels,
    fitted,
    position,
  };
  struct Choice {
    /// As the option takes it.
    std::string_view value;
    Phrase title;
  };

  Setting setting;
  Kind kind;
  /// What holds while it is not set.
  Phrase usual;
  /// In whole sentences, and with no option's syntax.
  Phrase hint;
  NumberRange range;
  std::vector<Choice> choices;
};

/// Every row of setting_rows() has one. Throws std::logic_error for any other setting.
const Control& control_of(Setting setting);

/// The rates at which a serial port can run.
std::vector<Control::Choice> baud_rates();

}  // namespace bb
