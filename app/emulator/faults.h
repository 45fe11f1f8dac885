// The faults that an emulated beacon can be given.
#pragma once

#include "app/emulator/emulator.h"

namespace bb::emulator {

/// Something that a beacon can be made to do wrong.
struct Fault {
  /// What it is in one generation.
  struct Form {
    /// The id of the check that it trips.
    std::string_view check;
    /// What its amount means, with the unit; or, if `least` equals `most`, what it does.
    std::string_view what;
    double amount = 0;
    double least = 0;
    double most = 0;
    void (*apply)(Profile&, double amount) = nullptr;

    bool has_amount() const { return least != most; }
  };

  struct Showing {
    std::string_view plan;
    /// Otherwise any mode shows it.
    bool needs_active;
  };

  std::string_view name;
  std::string_view title;
  /// The shortest plan that shows it.
  Showing shown_by;
  Band band;
  Form first;
  /// Left empty if it is the same.
  Form second = {};

  const Form& form(Generation generation) const {
    return generation == Generation::second && second.apply != nullptr ? second : first;
  }
};

std::span<const Fault> faults();

/// `text` is NAME or NAME=AMOUNT. Throws InputError, also for a fault that this scenario could not show.
void inject(const std::string& text, Scenario& scenario);

}  // namespace bb::emulator
