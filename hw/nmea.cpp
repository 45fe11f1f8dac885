#include "hw/nmea.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <deque>
#include <sstream>
#include <utility>
#include <vector>

#include "hw/input_error.h"
#include "hw/text.h"

namespace bb::hw {
namespace {

/// EPIRB B.3 e
constexpr double kGreatestHdop = 50;
constexpr double kDayS = 86400;

/// Thrown for a field that does not hold what it should.
struct Malformed {};

/// The fields between "$" and "*", from the address on.
class Sentence {
 public:
  explicit Sentence(const std::string& body) {
    std::istringstream stream(body);
    for (std::string field; std::getline(stream, field, ',');) fields_.push_back(field);
    fields_.resize(std::max<size_t>(fields_.size(), 14));
  }

  bool is(std::string_view type) const {
    return fields_[0].size() == 5 && fields_[0][0] != 'P' && fields_[0].ends_with(type);
  }

  std::optional<double> time_of_day_s() const {
    const auto time = number(1, 0, 235961);
    if (!time) return std::nullopt;
    return 3600 * std::floor(*time / 1e4) + 60 * std::fmod(std::floor(*time / 100), 100) +
           std::fmod(*time, 100);
  }

  /// A position that is reckoned, entered by hand or simulated is no fix.
  bool has_fix() const {
    constexpr const char* kMeasured = "ADPRF";
    if (is("GGA")) return fields_[6].size() == 1 && fields_[6] >= "1" && fields_[6] <= "5";
    if (is("GNS")) return fields_[6].find_first_of(kMeasured) != std::string::npos;
    return fields_[2] == "A" && fields_[12].find_first_not_of(kMeasured) == std::string::npos;
  }

  NmeaFix fix() const {
    const size_t first = is("RMC") ? 3 : 2;
    NmeaFix fix{angle_deg(first, "NS", 90), angle_deg(first + 2, "EW", 180)};
    if (is("RMC")) {
      fix.speed_kn = number(7, 0, 1e4);
      fix.course_deg = number(8, 0, 360);
    } else {
      fix.hdop = number(8, 0, 1e5);
      fix.altitude_m = number(9, -1e4, 1e5);
    }
    return fix;
  }

 private:
  std::optional<double> number(size_t index, double least, double most) const {
    const std::string& text = fields_[index];
    if (text.empty()) return std::nullopt;
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || *end != '\0' || !(value >= least && value <= most)) throw Malformed{};
    return value;
  }

  /// Degrees and minutes run together, and then the hemisphere.
  double angle_deg(size_t index, std::string_view hemispheres, double most_deg) const {
    const auto value = number(index, 0, 100 * most_deg);
    const size_t side = fields_[index + 1].size() == 1 ? hemispheres.find(fields_[index + 1]) : 2;
    if (!value || std::fmod(*value, 100) >= 60 || side > 1) throw Malformed{};
    return (std::floor(*value / 100) + std::fmod(*value, 100) / 60) * (side == 0 ? 1 : -1);
  }

  std::vector<std::string> fields_;
};

bool checksum_holds(const std::string& body, const std::string& given) {
  unsigned sum = 0;
  for (const char character : body) sum ^= static_cast<unsigned char>(character);
  return lower_case(given) == fmt::format("{:02x}", sum);
}

NmeaFix merged(NmeaFix fix, const NmeaFix& other) {
  for (const auto member : {&NmeaFix::speed_kn, &NmeaFix::course_deg, &NmeaFix::altitude_m, &NmeaFix::hdop}) {
    if (!(fix.*member)) fix.*member = other.*member;
  }
  return fix;
}

class NmeaLog : public NmeaInput {
 public:
  explicit NmeaLog(const std::string& path) {
    std::istringstream text(read_text_file(path));
    for (std::string line; std::getline(text, line);) {
      if (const auto epoch = parser_.push(line)) epochs_.push_back(*epoch);
    }
    if (const auto epoch = parser_.flush()) epochs_.push_back(*epoch);
    if (!epochs_.empty()) return;
    const std::string rejected = parser_.tally().rejections();
    throw InputError(path, "it holds no GGA, GNS or RMC sentence that can be read" +
                               (rejected.empty() ? "" : ": " + rejected));
  }

  std::optional<NmeaEpoch> next_until(double t_s) override {
    if (epochs_.empty() || epochs_.front().t_s > t_s) return std::nullopt;
    const NmeaEpoch epoch = epochs_.front();
    epochs_.pop_front();
    return epoch;
  }
  const NmeaTally& tally() const override { return parser_.tally(); }

 private:
  NmeaParser parser_;
  std::deque<NmeaEpoch> epochs_;
};

}  // namespace

std::string NmeaTally::rejections() const {
  std::string text;
  for (const auto& [count, cause] :
       {std::pair(bad_checksums, "with a bad or missing checksum"),
        std::pair(malformed, "with a malformed field"), std::pair(without_fix, "without a fix"),
        std::pair(poor_hdop, "with an HDOP over 50")}) {
    if (count > 0)
      text +=
          fmt::format("{}{} sentence{} {}", text.empty() ? "" : ", ", count, count == 1 ? "" : "s", cause);
  }
  return text;
}

std::optional<NmeaEpoch> NmeaParser::push(const std::string& line) {
  // Loggers put their own time or a tag block in front, and a port may begin in mid-sentence.
  const size_t dollar = line.rfind('$');
  if (dollar == std::string::npos) return std::nullopt;
  const size_t star = std::min(line.size(), line.find('*', dollar));
  const std::string body = line.substr(dollar + 1, std::min<size_t>(star - dollar - 1, 200));
  const Sentence sentence(body);
  if (!sentence.is("GGA") && !sentence.is("GNS") && !sentence.is("RMC")) return std::nullopt;
  if (star == line.size() || !checksum_holds(body, line.substr(star + 1, 2))) {
    ++tally_.bad_checksums;
    return std::nullopt;
  }
  std::optional<double> time_s;
  std::optional<NmeaFix> fix;
  try {
    time_s = sentence.time_of_day_s();
    if (sentence.has_fix()) fix = sentence.fix();
    if (fix && !time_s) throw Malformed{};
  } catch (const Malformed&) {
    ++tally_.malformed;
    return std::nullopt;
  }

  std::optional<NmeaEpoch> ended;
  if (!time_s || time_s != time_of_day_s_) {
    ended = flush();
    // Over midnight the time wraps. Without one, or where logs were joined, a second is taken to pass.
    const double step_s = time_s && time_of_day_s_ ? std::remainder(*time_s - *time_of_day_s_, kDayS) : 0;
    // A receiver's clock is set by its first fix.
    const bool was_set = step_s > 60 && ended && !ended->fix;
    if (ended || time_of_day_s_) t_s_ += step_s > 0 && !was_set ? step_s : 1;
    time_of_day_s_ = time_s;
    vetoed_ = false;
  }
  if (!open_) open_ = {t_s_, std::nullopt};
  const bool is_poor = fix && fix->hdop > kGreatestHdop;
  ++(is_poor ? tally_.poor_hdop : fix ? tally_.fixes : tally_.without_fix);
  vetoed_ = vetoed_ || is_poor || !fix;
  open_->fix = vetoed_ ? std::nullopt : std::optional(merged(*fix, open_->fix.value_or(NmeaFix{})));
  return ended;
}

std::optional<NmeaEpoch> NmeaParser::flush() { return std::exchange(open_, std::nullopt); }

std::unique_ptr<NmeaInput> open_nmea_log(const std::string& path) { return std::make_unique<NmeaLog>(path); }

}  // namespace bb::hw
