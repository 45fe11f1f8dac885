// Times in UTC, and their text.
#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace bb::hw {

using UtcTime = std::chrono::sys_time<std::chrono::nanoseconds>;

/// Where a simulation's time begins, unless the user says otherwise.
inline constexpr UtcTime kSimulationStart =
    std::chrono::sys_days(std::chrono::year(2026) / 1 / 1) + std::chrono::hours(12);

/// RFC 3339, such as 2026-03-01T12:00:00.25Z. A time without a zone is taken as UTC.
std::optional<UtcTime> parse_utc(const std::string& text);
std::string format_utc(UtcTime time);
/// Such as 2026-03-01, 2026-03-01 12:00, and 2026-03-01 12:00 UTC.
inline std::string format_day(UtcTime time) { return format_utc(time).substr(0, 10); }
inline std::string format_minute(UtcTime time) { return format_utc(time).substr(0, 16).replace(10, 1, " "); }
inline std::string format_minute_with_zone(UtcTime time) { return format_minute(time) + " UTC"; }

inline double seconds_between(UtcTime from, UtcTime to) {
  return std::chrono::duration<double>(to - from).count();
}
inline double time_of_day_s(UtcTime time) {
  return seconds_between(std::chrono::floor<std::chrono::days>(time), time);
}
inline UtcTime later(UtcTime time, double seconds) {
  return time + std::chrono::round<std::chrono::nanoseconds>(std::chrono::duration<double>(seconds));
}

}  // namespace bb::hw
