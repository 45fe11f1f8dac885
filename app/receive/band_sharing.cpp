#include "app/receive/band_sharing.h"

#include <algorithm>

#include "hw/input_error.h"
#include "hw/radio/device_args.h"

namespace bb::live {
namespace {

/// A calibration does not say which daughterboard it is of, and a wide stream's filters droop at its edges.
constexpr double kOtherBoardDb = 2;

bool is_on_vhf(Band band) { return band == Band::homer || band == Band::ais; }

bool reaches(const hw::RadioInfo& radio, Band band) {
  // A board with no gain has no tuner either.
  return radio.receiver && radio.receiver->reaches(info(band).center_hz) &&
         std::ranges::any_of(radio.receiver->stages,
                             [](const hw::GainStage& stage) { return stage.most_db > 0; });
}

std::vector<RadioShare> split_shares(std::unique_ptr<hw::Radio> radio, double rate_hz) {
  std::vector<RadioShare> shares;
  for (VhfPart& part : split_vhf(std::move(radio), rate_hz))
    shares.push_back({std::move(part.radio),
                      {shares.empty() ? Band::ais : Band::homer},
                      false,
                      kOtherBoardDb,
                      std::move(part.open_again)});
  return shares;
}

/// The second daughterboard's; none if it cannot take all the VHF bands.
std::vector<RadioShare> open_vhf_shares(const hw::RadioInfo& first, const std::vector<Band>& vhf,
                                        const Say& say) {
  std::unique_ptr<hw::Radio> second = hw::open_radio(first.args + ",channel=1");
  std::vector<RadioShare> shares;
  if (!std::ranges::all_of(vhf, [&](Band band) { return reaches(second->info(), band); })) return shares;
  if (vhf.size() == 1) {
    shares.push_back({std::move(second), vhf, false, kOtherBoardDb});
  } else if (can_hold_vhf(second->info())) {
    shares = split_shares(std::move(second), kX3xxWideRateHz);
    if (shares.empty() && say)
      say({phrase(
               "{} loses samples at 50 MS/s, so only its first daughterboard is used. Both need a 10 gigabit "
               "link and a fast computer.",
               first.label()),
           true});
  }
  if (!shares.empty() && say)
    say({phrase(
             "{} hears 406 MHz on daughterboard A, and 121.5 MHz and AIS on B. Connect the beacon to both.",
             first.label()),
         true});
  return shares;
}

}  // namespace

bool asks_for_wide_vhf(const RadioOptions& options) {
  return options.center_hz && options.rate_hz && holds_vhf(*options.center_hz, *options.rate_hz);
}

std::vector<RadioShare> open_wide_vhf(const RadioOptions& options) {
  std::unique_ptr<hw::Radio> radio = std::move(open_radios(options.devices).at(0));
  const std::string label = radio->info().label();
  std::vector<RadioShare> shares = can_hold_vhf(radio->info())
                                       ? split_shares(std::move(radio), *options.rate_hz)
                                       : std::vector<RadioShare>();
  if (shares.empty())
    throw InputError(
        label,
        phrase("it does not deliver {:g} MS/s without loss. 121.5 MHz and AIS in one "
               "stream need a B2xx or an X3xx with a wide daughterboard, a fast link and a fast computer",
               *options.rate_hz / 1e6));
  return shares;
}

std::vector<RadioShare> open_shares(const RadioOptions& options, const std::vector<Band>& bands,
                                    bool takes_all_bands, const Say& say) {
  const std::vector<std::vector<Band>> shared = share_bands(options.devices, bands);
  std::vector<RadioShare> shares;
  for (auto& radio : open_radios(options.devices))
    shares.push_back({std::move(radio), shared[shares.size()], options.devices.size() == 1});
  RadioShare& first = shares.front();
  const hw::RadioInfo& radio = first.radio->info();
  std::vector<Band> vhf;
  std::ranges::copy_if(first.bands, std::back_inserter(vhf), is_on_vhf);
  if (!first.is_alone || !takes_all_bands || !radio.has_two_boards || options.center_hz || options.rate_hz ||
      hw::parse_device_args(radio.args).states_channel || vhf.empty() || vhf.size() == first.bands.size() ||
      !reaches(radio, Band::satellite))
    return shares;
  std::vector<RadioShare> others = open_vhf_shares(radio, vhf, say);
  if (others.empty()) return shares;
  std::erase_if(first.bands, is_on_vhf);
  first.is_alone = false;
  std::ranges::move(others, std::back_inserter(shares));
  return shares;
}

}  // namespace bb::live
