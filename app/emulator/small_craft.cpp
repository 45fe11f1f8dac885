#include <utility>

#include "app/emulator/navigator.h"
#include "app/emulator/sender.h"

namespace bb::emulator {
namespace {

/// Each press of a switch sends one call, unless the profile repeats it.
class SmallCraft : public Sender {
 public:
  SmallCraft(const Scenario& scenario, const std::vector<Episode>& episodes)
      : profile_(*scenario.profile.small_craft),
        episodes_(episodes),
        navigator_(make_navigator(scenario.profile.position, scenario.stop)) {}

  std::optional<Emission> next() override {
    constexpr double kKeyingS = 0.5;
    while (begun_ < episodes_.size()) {
      const Episode& episode = episodes_[begun_++];
      if (episode.activity == Activity::idle) continue;
      const double t_s = std::exchange(again_s_, std::nullopt).value_or(episode.begin_s + kKeyingS);
      craft::Content content = profile_.content;
      if (episode.activity != Activity::active) content.type = craft::kTestCall;
      if (const Navigation navigation = navigator_->at(t_s); navigation.current) {
        content.position = navigation.fix->position;
        content.speed_kn = navigation.fix->speed_kn;
        content.course_deg = navigation.fix->course_deg;
      }
      const craft::Call call{craft::encode(content), true, profile_.ecc_covers_eos};
      const craft::Modulation& modulation = profile_.modulation;
      const double end_s = t_s + modulation.lead_tone_s +
                           (modulation.dots + craft::frame_bits(call.packet).size()) / modulation.bit_rate_hz;
      if (end_s + 0.1 >= episode.end_s) continue;
      if (profile_.repeat_s && episode.activity == Activity::active && episode.end_s != kNever) {
        again_s_ = end_s + *profile_.repeat_s;
        --begun_;
      }
      return Emission{{Slot::Kind::call, {t_s, end_s}}, profile_.channel_hz + profile_.offset_hz, call};
    }
    return std::nullopt;
  }

  std::string identity() const override { return profile_.content.station_id; }

  std::vector<std::string> warnings() const override {
    std::vector<std::string> warnings = navigator_->warnings();
    for (const std::string& fault : english(craft::faults_in(craft::encode(profile_.content))))
      warnings.push_back("the call is wrongly coded: " + fault);
    const double channel_hz = profile_.channel_hz;
    if (craft::is_listed(channel_hz) == false)
      warnings.emplace_back("the channel is not one that the regulation lists");
    if (band_near(channel_hz) == Band::craft_150 && profile_.content.is_emergency())
      warnings.emplace_back("an emergency call has no place on 150 MHz");
    return warnings;
  }

 private:
  const SmallCraftProfile& profile_;
  const std::vector<Episode>& episodes_;
  std::unique_ptr<Navigator> navigator_;
  size_t begun_ = 0;
  std::optional<double> again_s_;
};

}  // namespace

std::unique_ptr<Sender> make_small_craft(const Scenario& scenario, const std::vector<Episode>& episodes) {
  return std::make_unique<SmallCraft>(scenario, episodes);
}

}  // namespace bb::emulator
