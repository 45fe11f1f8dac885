#include "app/emulator/ais_cycle.h"

#include <cmath>

#include "blocks/messages/ais_constants.h"

namespace bb::emulator {

AisCycle::AisCycle(double first_s, hw::UtcTime start, const Random& random)
    : into_minute_s_(std::fmod(hw::time_of_day_s(start), 60)),
      random_(random),
      first_slot_(std::lround(std::ceil((first_s + into_minute_s_) / ais::kSlotS))) {}

Slot AisCycle::next() {
  constexpr long kSlotsApart = 75;
  if (pulse_.place == kPulsesPerBurst) {
    first_slot_ += pulse_.timeout == 0 ? pulse_.increment : ais::kSlotsPerMinute;
    pulse_ = {.timeout = (pulse_.timeout + 7) % 8};
    if (pulse_.timeout == 0) pulse_.increment = static_cast<int>(2025 + random_.below(451));
  }
  const long slot = first_slot_ + kSlotsApart * pulse_.place;
  const double t_s = static_cast<double>(slot) * ais::kSlotS - into_minute_s_;
  pulse_.slot = static_cast<int>(slot % ais::kSlotsPerMinute);
  const Slot next{.kind = Slot::Kind::pulse, .time = {t_s, t_s + ais::kSlotS}, .pulse = pulse_};
  ++pulse_.place;
  return next;
}

}  // namespace bb::emulator
