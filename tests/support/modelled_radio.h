// The chamber's front ends, as a band's recording through one of them would be.
#pragma once

#include "app/emulator/scene.h"
#include "hw/chamber/flaws.h"
#include "hw/radio/models.h"
#include "tests/support/random.h"

namespace bb::test {

inline constexpr std::array<std::string_view, 3> kModels = {"hackrf", "rtlsdr", "b200"};

/// Its band lies at the centre, where its mirror image falls on it.
struct ModelledRadio {
  /// Each flaw is drawn within `spread_db` of the usual, and the clock within `clock_ppm` either way.
  ModelledRadio(std::string_view name, Random& random, double spread_db, double clock_ppm);

  /// Its sample rate over the nominal one.
  double clock_ratio() const;
  /// The flaws must not change after the first call.
  const chamber::Impairment& impairment() const;
  Signal record(const Scene& scene, const Listener& listener) const;
  /// As an uncalibrated radio's, which names itself.
  std::unique_ptr<hw::Source> source(const Scene& scene, const Listener& listener) const;

  std::string model;
  hw::Model known;
  chamber::Flaws flaws;
  double error_ppm;
  double on_for_s;
  uint64_t seed;

 private:
  mutable std::optional<chamber::Impairment> impairment_;
};

}  // namespace bb::test
