// What a beacon is fitted with, and whose rules it must keep.
#pragma once

#include <optional>

#include "blocks/base/band.h"
#include "blocks/base/phrase.h"

namespace bb {

/// The operator's list of all that is fitted.
struct Fitted {
  bool ais = false;
  bool homer = false;
  bool homer_243 = false;
  bool gnss = false;
};

enum class Fit { unknown, absent, fitted };

enum class Rules {
  cospas_sarsat,
  /// Japan's, for EPIRBs with AIS.
  epirb,
  /// Japan's, for EPIRBs without it.
  radio_tests,
};

/// What the message, the operator and the air show together.
struct Outfit {
  Fit ais = Fit::fitted;
  Fit homer = Fit::fitted;
  Fit homer_243 = Fit::absent;
  Fit gnss = Fit::fitted;
  /// Nothing while they depend on whether AIS is fitted.
  std::optional<Rules> rules = Rules::epirb;

  Fit on(Band band) const;
  bool is_free_of_epirb_rules() const { return rules && rules != Rules::epirb; }
};

// In options, JSON and the history, and so never changed.
std::string_view name_of(Fit fit);
std::string_view name_of(Rules rules);

// These throw std::invalid_argument with what is allowed.
Fitted to_fitted(const std::string& list);
Rules to_rules(const std::string& name);

Phrase title_of(Rules rules);
/// Such as "121.5 MHz, GNSS; not known: AIS".
Phrase fitted_text(const Outfit& outfit);

}  // namespace bb
