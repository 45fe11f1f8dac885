// A profile: all that describes one emulated beacon or station.
#pragma once

#include <filesystem>
#include <memory>

#include "app/model/hex_input.h"
#include "blocks/ais/test_traffic.h"
#include "blocks/base/band.h"
#include "blocks/coding/field.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/modulator.h"
#include "blocks/small_craft/modulator.h"

namespace bb::emulator {

/// The version of the profile format that this release writes, and the newest that it reads.
inline constexpr int kProfileVersion = 1;
/// A week: the 168 hours of a float-free data recorder (T.018 4.5.1).
inline constexpr double kLongestRunS = 168 * 3600;
inline constexpr double kFastestKn = 1000;

struct BurstProfile {
  /// Of the first generation; the second has one channel.
  double channel_hz = 406.031e6;
  double offset_hz = 0;
  fgb::Modulation first;
  sgb::Modulation second = {.pulse = sgb::PulseShape::filtered_half_sine};
  /// A first-generation self-test stops at bit 112, after 440 ms (T.001 4.5.4).
  bool has_short_self_test = false;
};

/// How AIS and a 406 MHz burst keep apart (EPIRB 2.2).
enum class Yielding {
  /// The burst moves within its period; a pulse is left out only where the burst cannot move.
  shift,
  omit,
};

struct AisProfile {
  bool enabled = false;
  /// Maker 00 is reserved for tests (EPIRB D.2.4).
  int mmsi = 974000406;
  Yielding yielding = Yielding::shift;
  double offset_hz = 0;
};

struct HomerProfile {
  bool enabled = false;
  /// The part of the time in which it is on, from 0.5 to 1.
  double duty = 1;
  homer::Modulation modulation;
  /// Sent after each 406 MHz burst.
  std::string morse;
  double offset_hz = 0;
  bool is_also_on_243 = false;
  bool is_plain_in_self_test = false;
};

class LiveFixes;

struct PositionProfile {
  std::optional<Position> start;
  double speed_kn = 0;
  double course_deg = 0;
  double fix_at_s = 0;
  std::optional<double> lost_at_s;
  /// A log or a serial port, in place of all the above.
  std::string nmea;
  int baud = 4800;
  /// False for a beacon with no means of finding its position.
  bool is_fitted = true;
  /// What has come from that serial port, for a beacon that is played again from its start.
  std::shared_ptr<LiveFixes> live;
};

/// What a beacon does wrong, beyond what its modulation can express.
struct Misbehaviour {
  double drift_hz_per_s = 0;
  int wrong_bits = 0;
  bool steady_period = false;
  bool collides = false;
  bool wrong_ais_id = false;
  int missing_pulses = 0;
  double homer_gap_s = 0;
};

/// The time that is kept clear on both sides of a signal. A radio that must retune may need more.
struct Guards {
  double burst_s = 0.1;
  /// It makes the homer's gap 43 ms, where 50 are allowed (EPIRB 2.5 e).
  double pulse_s = 0.008;
};

struct ClassBProfile {
  int mmsi = ais::kTestVesselMmsi;
  std::string name;
  std::string call_sign;
  /// A pleasure craft (M.1371 Annex 7, 3.5.1.1).
  int ship_type = 37;
  /// After switch-on, before it may send (4.3.3.4).
  double listening_s = 60;
  double offset_hz = 0;
  /// It lends its receiver to channel 70 at the times of Table 45, and hears no AIS meanwhile.
  bool dsc = false;
  /// When its operator gives it the new name.
  std::optional<double> renamed_at_s;
  std::string new_name;
};

struct SmallCraftProfile {
  /// Its position, speed and course come from the navigator.
  craft::Content content;
  craft::Modulation modulation;
  double channel_hz = 27.524e6;
  double offset_hz = 0;
  bool ecc_covers_eos = true;
  /// While it is on, the pause after which it calls again, as for the test of a receiver; nothing for one
  /// call.
  std::optional<double> repeat_s;
};

/// A band that is sent on, and the frequency about which.
struct BandCenter {
  Band band;
  double center_hz = info(band).center_hz;
};

/// All that makes one beacon differ from another.
struct Profile {
  Generation generation = Generation::first;
  /// By the keys that `hex` shows.
  FieldValues fields;
  /// Sent bit for bit in place of `fields`.
  std::optional<RawMessage> message;
  BurstProfile burst;
  AisProfile ais;
  HomerProfile homer;
  PositionProfile position;
  Misbehaviour misbehaviour;
  Guards guards;
  /// With either, it is no EPIRB, and of the above only the position counts.
  std::optional<ClassBProfile> class_b;
  std::optional<SmallCraftProfile> small_craft;
  /// How long after switch-on an RLS beacon receives its acknowledgement; nothing for never.
  std::optional<double> acknowledged_after_s;

  bool is_epirb() const { return !class_b && !small_craft; }
  /// From the band that goes first.
  std::vector<BandCenter> centers() const;
};

/// Throws InputError with the name, the line and what is allowed there.
Profile parse_profile(const std::string& text, const std::string& name);
/// An NMEA log that the profile names is looked for beside it.
Profile load_profile(const std::filesystem::path& path);

}  // namespace bb::emulator
