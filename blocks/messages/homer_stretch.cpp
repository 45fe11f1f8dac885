#include "blocks/messages/homer_stretch.h"

#include <algorithm>

#include "blocks/base/translatable.h"

namespace bb::homer {

double Stretch::time_s(Sound sound) const {
  double sum_s = 0;
  for (const Part& part : parts) sum_s += part.sound == sound ? part.duration_s : 0;
  return sum_s;
}

std::string_view Stretch::description() const {
  if (sweeps()) return N_("swept");
  if (time_s(Sound::other) > std::max(time_s(Sound::tone), 0.1 * time_s(Sound::silence)))
    return N_("speech or other");
  return time_s(Sound::tone) > 0 ? N_("tone") : N_("plain carrier");
}

}  // namespace bb::homer
