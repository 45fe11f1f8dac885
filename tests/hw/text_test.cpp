#include "hw/text.h"

#include <gmock/gmock.h>

#include "hw/utc.h"

namespace bb::test {
namespace {

using namespace std::string_literals;

TEST(ParseHertz, TakesTheUsualSpellings) {
  for (const char* text : {"406.04M", "406040000", "4.0604e8", "406040k", "406.04 MHz", "0.40604G"})
    EXPECT_EQ(hw::parse_hertz(text), 406040000) << text;
  for (const char* text : {"", "M", "406,04M", "12x", "nan", "inf", "1MM"})
    EXPECT_FALSE(hw::parse_hertz(text)) << text;
}

TEST(LineReader, ReadsWhatEditorsSave) {
  for (const std::string& bytes : {"ab\n\xC3\xA9\n"s, "ab\r\n\xC3\xA9"s, "ab\r\xC3\xA9\r"s,
                                   "\xEF\xBB\xBF"
                                   "ab\r\n\xC3\xA9\r\n"s,
                                   "\xFF\xFE"
                                   "a\0b\0\r\0\n\0\xE9\0"s,
                                   "\xFE\xFF\0a\0b\0\n\0\xE9"s, "a\0b\0\n\0\xE9\0"s}) {
    std::istringstream stream(bytes);
    hw::LineReader reader(stream);
    EXPECT_EQ(reader.next(), "ab");
    EXPECT_EQ(reader.next(), "\xC3\xA9");
    EXPECT_EQ(reader.next(), std::nullopt);
  }
}

TEST(Utc, ReadsZonesAndNanoseconds) {
  EXPECT_EQ(hw::format_utc(*hw::parse_utc("2026-03-01T09:00:00.123456789123+09:00")),
            "2026-03-01T00:00:00.123456789Z");
  EXPECT_EQ(
      hw::seconds_between(*hw::parse_utc("2024-02-28T23:59:59.5Z"), *hw::parse_utc("2024-03-01T00:00:00Z")),
      86400.5);
  EXPECT_FALSE(hw::parse_utc("2026-02-30T00:00:00Z"));
  EXPECT_FALSE(hw::parse_utc("yesterday"));
}

}  // namespace
}  // namespace bb::test
