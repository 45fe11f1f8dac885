// Opens a test's radios, and gives each receiver in them its bands.
#pragma once

#include "app/radios/wide_stream.h"

namespace bb::live {

struct RadioShare {
  std::unique_ptr<hw::Radio> radio;
  std::vector<Band> bands;
  /// No other receiver listens with it.
  bool is_alone = false;
  /// What its level may differ by from that of the path that was calibrated.
  double level_doubt_db = 0;
  /// Empty if its own arguments open it.
  OpenRadio open_again;
};

/// With `takes_all_bands`, a lone X3xx gives its first daughterboard to 406 MHz and its second to VHF, if it
/// can. Throws InputError.
std::vector<RadioShare> open_shares(const RadioOptions& options, const std::vector<Band>& bands,
                                    bool takes_all_bands, const Say& say);

/// Whether the stated centre and rate take in both 121.5 MHz and AIS.
bool asks_for_wide_vhf(const RadioOptions& options);
/// A share for each of the two, cut from one radio's stream. Throws InputError.
std::vector<RadioShare> open_wide_vhf(const RadioOptions& options);

}  // namespace bb::live
