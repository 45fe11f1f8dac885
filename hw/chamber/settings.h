// The models of virtual radio, and the keys that set one up.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bb::chamber {

struct Stage {
  const char* name;
  double most_db;
};

/// How one kind of radio behaves in the chamber.
struct Build {
  const char* key;
  const char* hardware;
  int bits;
  double clock_ppm;
  /// As amplitudes, 1 being full scale: the receiver's DC spike, and the transmitter's LO leak.
  float spike;
  float leak;
  /// At the receive gain that passes the air's level on unchanged.
  double noise_dbfs_per_hz;
  double unity_gain_db;
  size_t transfer;
  double buffer_s;
  double far_hop_s;
  double near_hop_s;
  double least_hz;
  double most_hz;
  double least_rate_hz;
  double most_rate_hz;
  bool timed;
  std::vector<Stage> receive_stages;
  /// None if it only receives.
  std::vector<Stage> transmit_stages;
};

/// A virtual radio's arguments. Times count from its opening.
struct Settings {
  /// Throws std::invalid_argument with what is allowed.
  explicit Settings(const std::map<std::string, std::string>& keys);

  bool is(std::string_view key) const { return build.key == key; }
  bool locks_at(double lo_hz) const {
    return unlocked_hz.empty() || lo_hz < unlocked_hz[0] || lo_hz > unlocked_hz[1];
  }

  Build build;
  std::string serial;
  /// It has a serial number of its own, and so can be open only once.
  bool is_unique = false;
  std::string air;
  std::string play;
  double delay_s = 0;
  std::string log;
  double loss_db = 0;
  bool has_reference = true;
  /// It runs on that reference, and so neither warms up nor steps.
  bool is_locked = false;
  double master_clock_hz = 0;
  /// How many receivers it has, each with its own LO.
  int boards = 1;
  /// Its link loses samples of a faster stream.
  double link_hz = 0;
  /// How much stronger than usual its receiver's flaws are; nothing for an ideal receiver.
  std::optional<double> flaws_db;
  /// How far a hand near the antenna moves the level.
  double hand_db = 0;
  std::optional<double> unplug_s;
  std::optional<double> replug_s;
  std::optional<double> stall_s;
  std::optional<double> overflow_s;
  std::optional<double> mute_s;
  /// From then, and for so long, it gives zeros.
  std::optional<double> dropout_s;
  double dropout_length_s = 0.01;
  /// Its oscillator does not lock between these two; empty if it always does.
  std::vector<double> unlocked_hz;
  /// The only rates that it has, though it echoes any; empty if it has them all.
  std::vector<double> rates_hz;
  /// Its driver knows a Blog V4, and says so.
  bool knows_blog_v4 = false;
  /// A HackRF whose firmware counts no bytes.
  bool has_old_firmware = false;
};

}  // namespace bb::chamber
