// The base station that tries a unit's carrier sense (M.1371 Annex 7, 4.3.1.2 and 4.3.1.3).
//
// A unit's own noise is not known, so a steady carrier stands in for it, and the threshold is then 10 dB
// above that carrier. The carrier also keeps the radio keyed, so that even a HackRF holds the slots to the
// sample.
#include "app/emulator/scripted_base.h"
#include "hw/input_error.h"

namespace bb::emulator {
namespace {

/// Well above the noise of a unit that meets its sensitivity, and within the 30 dB that it must track.
constexpr double kLeastBackgroundDbm = -107;
constexpr double kMostBackgroundDbm = -87;
/// Below full scale: room for a step and a message at once, and yet enough for 8 bits.
constexpr double kLeastRoomDb = 20;
constexpr double kMostBackgroundRoomDb = 30;
constexpr double kUnderDb = 7;
constexpr double kOverDb = 13;

constexpr long kPieceSlots = 75;
/// Half a minute holds two attempts on AIS 1, and leaves the least level of the last minute as it was.
constexpr long kProbePieces = 15;
/// The first waits for the unit's minute of history to fill with the background.
constexpr std::pair<long, Probe> kProbes[] = {
    {33, Probe::background}, {48, Probe::under}, {66, Probe::over}, {84, Probe::window}, {99, Probe::early}};
constexpr long kPieces = 117;

GatedCarrier gate_of(Probe probe) {
  // The unit's slots may be 312 us off either way.
  constexpr double kJitterS = 3 * ais::kBitS;
  switch (probe) {
    case Probe::under:
      return {kUnderDb, -ais::kSlotS, ais::kSlotS};
    case Probe::over:
      return {kOverDb, -ais::kSlotS, ais::kSlotS};
    case Probe::window:
      return {kOverDb, 833e-6 - kJitterS, 1979e-6 + kJitterS};
    case Probe::early:
      return {kOverDb, -2e-3, 750e-6 - kJitterS};
    case Probe::background:
      break;
  }
  return {};
}

/// Against full scale.
double background_amplitude(Measurement output_dbm, double step_db) {
  const double background_db = std::clamp((kLeastBackgroundDbm + kMostBackgroundDbm) / 2 - output_dbm.value,
                                          -kMostBackgroundRoomDb, -kLeastRoomDb);
  return std::sqrt(from_db(background_db + step_db));
}

class SensingBase : public ScriptedBase {
 public:
  SensingBase(const BaseStationSetup& setup, hw::UtcTime start, DialogueLog& log)
      : ScriptedBase(setup.mmsi, start, background_amplitude(*setup.output_dbm, kOverDb)),
        background_(background_amplitude(*setup.output_dbm, 0)),
        log_(log) {}

 private:
  void begin() override {
    first_ = slot() + 1;
    // An assignment holds for four minutes at least.
    for (const double after_s : {3.0, 4.5, 9.0, 127.0})
      command(first_ + slots_in(after_s), 23, quick_reports(), 160, 1);
    end_at(first_ + kPieces * kPieceSlots - 1);
  }

  void prepare() override {
    if (slot() < first_ || (slot() - first_) % kPieceSlots != 0) return;
    const long piece = (slot() - first_) / kPieceSlots;
    GatedCarrier gate;
    for (const auto& [first_piece, probe] : kProbes) {
      if (piece >= first_piece && piece < first_piece + kProbePieces) gate = gate_of(probe);
      if (piece == first_piece)
        log_.sensing.push_back({probe, {time_s(slot()), time_s(slot() + kProbePieces * kPieceSlots)}});
    }
    put(slot(), {{Slot::Kind::pulse, {time_s(slot()), time_s(slot() + kPieceSlots)}},
                 ais::kChannelAHz,
                 gate,
                 background_});
  }

  /// AIS 1 holds nothing but the carrier.
  std::optional<int> reporting_side() const override {
    return (slot() - first_) % kPieceSlots == 30 ? std::optional(1) : std::nullopt;
  }

  double background_;
  DialogueLog& log_;
  long first_ = 0;
};

}  // namespace

void check_setup(const BaseStationSetup& base_station) {
  if (base_station.script != BaseScript::sensing) return;
  const Measurement output = base_station.output_dbm.value_or(Measurement{0, 1});
  const double background_dbm = output.value + 2 * to_db(background_amplitude(output, 0));
  if (std::abs(background_dbm - (kLeastBackgroundDbm + kMostBackgroundDbm) / 2) + output.uncertainty >
      (kMostBackgroundDbm - kLeastBackgroundDbm) / 2 + 1e-6)
    throw InputError(
        phrase("the test of carrier sense"),
        phrase("state {}, with an attenuator that makes it {:.0f} to {:.0f}", setting::kOutputLevel,
               std::ceil(kLeastBackgroundDbm + kLeastRoomDb + output.uncertainty),
               std::floor(kMostBackgroundDbm + kMostBackgroundRoomDb - output.uncertainty)));
}

std::unique_ptr<Transceiver> make_sensing_base(const BaseStationSetup& setup, hw::UtcTime start,
                                               DialogueLog& log) {
  return std::make_unique<SensingBase>(setup, start, log);
}

}  // namespace bb::emulator
