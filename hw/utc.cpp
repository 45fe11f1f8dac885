#include "hw/utc.h"

#include <fmt/core.h>

#include <regex>

namespace bb::hw {

using namespace std::chrono;

std::optional<UtcTime> parse_utc(const std::string& text) {
  // Some programs add a Z to a time that has its zone already.
  static const std::regex pattern(
      R"((\d{4})-(\d\d)-(\d\d)[Tt ](\d\d):(\d\d):(\d\d)(?:[.,](\d+))?(?:[Zz]|([+-])(\d\d):?(\d\d)[Zz]?)?)");
  std::smatch match;
  if (text.size() > 64 || !std::regex_match(text, match, pattern)) return std::nullopt;
  const auto number = [&](int group) { return match[group].matched ? std::stoi(match[group]) : 0; };
  const year_month_day date{year(number(1)), month(number(2)), day(number(3))};
  // Nanoseconds in 64 bits reach from 1678 to 2262.
  if (!date.ok() || number(1) < 1960 || number(1) > 2200 || number(4) > 23 || number(5) > 59 ||
      number(6) > 60)
    return std::nullopt;
  const nanoseconds fraction(std::stol((match[7].str() + "000000000").substr(0, 9)));
  const minutes zone = (hours(number(9)) + minutes(number(10))) * (match[8] == "-" ? -1 : 1);
  return sys_days(date) + hours(number(4)) + minutes(number(5)) + seconds(number(6)) + fraction - zone;
}

std::string format_utc(UtcTime time) {
  const sys_days midnight = floor<days>(time);
  const year_month_day date(midnight);
  const hh_mm_ss clock(time - midnight);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:09}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     clock.subseconds().count());
}

}  // namespace bb::hw
