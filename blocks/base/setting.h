// The names of the settings that a finding or an error may point to.
#pragma once

#include "blocks/base/translatable.h"

namespace bb {

struct Setting {
  /// On the command line.
  std::string_view option;
  /// Of its control in the window.
  std::string_view label;

  bool operator==(const Setting&) const = default;
};

namespace setting {

inline constexpr Setting kDevice = {"--device", N_("Source")};
inline constexpr Setting kGain = {"--gain", N_("Gain")};
inline constexpr Setting kRate = {"--rate", N_("Sample rate")};
inline constexpr Setting kCenter = {"--center", N_("Centre frequency")};
inline constexpr Setting kFormat = {"--format", N_("Sample format")};
inline constexpr Setting kDuration = {"--duration", N_("Listening time")};
inline constexpr Setting kMerge = {"--merge", N_("One self-test for each band")};
inline constexpr Setting kRecord = {"--record", N_("Record to folder")};
inline constexpr Setting kUdp = {"--udp", N_("AIS to a plotter at")};
inline constexpr Setting kSwapIq = {"--swap-iq", N_("Swap I and Q")};
inline constexpr Setting kClockUncertainty = {"--clock-uncertainty-ppm", N_("Accuracy of the radio's clock")};
inline constexpr Setting kFullScale = {"--full-scale-dbm", N_("Beacon's power at full scale")};
inline constexpr Setting kExpectedId = {"--expect-id", N_("Hex ID on the label")};
inline constexpr Setting kExpectedMmsi = {"--expect-mmsi", N_("MMSI on the label")};
inline constexpr Setting kExpectedCallSign = {"--expect-call-sign", N_("Call sign on the label")};
inline constexpr Setting kFitted = {"--fitted", N_("Fitted signals")};
inline constexpr Setting kRules = {"--rules", N_("Rules")};
inline constexpr Setting kTruePosition = {"--true-position", N_("True position")};
inline constexpr Setting kAntennaGain = {"--antenna-gain-dbi", N_("Gain of the beacon's antenna")};
inline constexpr Setting kIsNew = {"--new", N_("The beacon is new")};
inline constexpr Setting kChannel = {"--channel", N_("Channel on the label")};
inline constexpr Setting kSwitchOn = {"--switch-on", N_("Switched on at")};
inline constexpr Setting kCancelledAt = {"--cancelled-at", N_("Cancelled at")};
inline constexpr Setting kClockStability = {"--clock-stability-ppb", N_("Stability of the radio's clock")};
inline constexpr Setting kCabled = {"--cabled", N_("The beacon is on a cable")};
inline constexpr Setting kCondition = {"--condition", N_("Test conditions")};
inline constexpr Setting kExpectedMorse = {"--expect-morse", N_("Morse letter that is required")};
inline constexpr Setting kHomerGain = {"--homer-gain-dbd", N_("Gain of the homer's antenna")};
inline constexpr Setting kPowerDifference = {"--power-difference-db",
                                             N_("Standard unit's power over this one's")};
inline constexpr Setting kAnalyser = {"--analyser-dbm", N_("Strongest emission beyond the radio's reach")};
inline constexpr Setting kFeed = {"--feed-nmea", N_("Send the true position to")};
inline constexpr Setting kTransmitter = {"--transmitter", N_("Transmitter")};
inline constexpr Setting kTransmitterGain = {"--transmitter-gain", N_("Transmitter's gain")};
inline constexpr Setting kShielded = {"--shielded",
                                      N_("The transmitter is on a cable or in a shielded chamber")};
inline constexpr Setting kObserve = {"--observe", N_("Observe first for")};
inline constexpr Setting kUnitPort = {"--unit-nmea", N_("Unit's NMEA port")};
inline constexpr Setting kBaud = {"--baud", N_("Baud rate")};
inline constexpr Setting kOutputLevel = {"--output-dbm", N_("Full scale at the unit")};
inline constexpr Setting kPackets = {"--packets", N_("Packets")};
inline constexpr Setting kCases = {"--case", N_("Cases")};
inline constexpr Setting kTransmitterNoise = {"--transmitter-noise-dbc", N_("Transmitter's noise")};
inline constexpr Setting kInterferer = {"--interferer", N_("Interfering radio")};
inline constexpr Setting kInterfererGain = {"--interferer-gain", N_("Interfering radio's gain")};
inline constexpr Setting kInterfererLevel = {"--interferer-dbm", N_("Interfering radio's full scale")};
inline constexpr Setting kGenerator = {"--generator", N_("An outside generator interferes")};
inline constexpr Setting kInterfererNoise = {"--interferer-noise-dbc", N_("Interferer's noise")};
inline constexpr Setting kUnitIf = {"--unit-if", N_("Unit's first intermediate frequency")};
inline constexpr Setting kResponses = {"--responses", N_("Frequencies of spurious responses")};
inline constexpr Setting kChangedAt = {"--changed-at", N_("Static data changed at")};
inline constexpr Setting kIndicator = {"--indicator", N_("The beacon's GNSS indicator")};
inline constexpr Setting kGnssSelfTestPlan = {"--plan gnss-self-test", N_("GNSS self-test")};

inline constexpr Setting kOut = {"--out", N_("Recordings, made on the command line")};
inline constexpr Setting kReceiver = {"--receiver", N_("A second radio, on the command line")};
inline constexpr Setting kCollisionFault = {"--fault collision", N_("AIS collides with 406 MHz")};

/// A stored finding names a setting by its option, and gets its label from here.
inline constexpr Setting kAll[] = {kDevice,
                                   kGain,
                                   kRate,
                                   kCenter,
                                   kFormat,
                                   kDuration,
                                   kMerge,
                                   kRecord,
                                   kUdp,
                                   kSwapIq,
                                   kClockUncertainty,
                                   kFullScale,
                                   kExpectedId,
                                   kExpectedMmsi,
                                   kExpectedCallSign,
                                   kFitted,
                                   kRules,
                                   kTruePosition,
                                   kAntennaGain,
                                   kIsNew,
                                   kChannel,
                                   kSwitchOn,
                                   kCancelledAt,
                                   kClockStability,
                                   kCabled,
                                   kCondition,
                                   kExpectedMorse,
                                   kHomerGain,
                                   kPowerDifference,
                                   kAnalyser,
                                   kFeed,
                                   kTransmitter,
                                   kTransmitterGain,
                                   kShielded,
                                   kObserve,
                                   kUnitPort,
                                   kBaud,
                                   kOutputLevel,
                                   kPackets,
                                   kCases,
                                   kTransmitterNoise,
                                   kInterferer,
                                   kInterfererGain,
                                   kInterfererLevel,
                                   kGenerator,
                                   kInterfererNoise,
                                   kUnitIf,
                                   kResponses,
                                   kChangedAt,
                                   kIndicator,
                                   kGnssSelfTestPlan,
                                   kOut,
                                   kReceiver,
                                   kCollisionFault};

}  // namespace setting
}  // namespace bb
