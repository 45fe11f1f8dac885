// Checks on what a beacon's 406 MHz messages say from one burst to the next.
#pragma once

#include "app/checks/evidence.h"

namespace bb {

/// The rotating fields, an ELT(DT)'s operator and a return link's acknowledgement, for a beacon that has
/// them.
void add_message_series_checks(const Evidence& evidence, Checks& checks);
/// That an active beacon sends no self-test burst; nothing if fewer than two distress bursts were heard.
std::optional<Check> check_mode(const Evidence& evidence);

}  // namespace bb
