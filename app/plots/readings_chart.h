// One check's values in several tests, each with its uncertainty and its limits.
#pragma once

#include "app/checks/judge.h"
#include "app/plots/chart.h"

namespace bb::plots {

struct Reading {
  double x;
  /// It has a value.
  const Check* check;
};

/// What a frequency is shown from: its channel, or else the nearest kilohertz. The check has a value.
double zero_hz_of(const Check& check);

/// Fills in a chart that has its title and its x axis. Values count from `zero`, in steps of `unit`.
Chart chart_of_readings(std::vector<Reading> readings, Chart chart, double zero, double unit);

}  // namespace bb::plots
