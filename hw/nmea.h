// A GNSS receiver's GGA, GNS and RMC sentences (IEC 61162-1; EPIRB B.2).
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace bb::hw {

struct NmeaFix {
  double latitude_deg = 0;
  double longitude_deg = 0;
  std::optional<double> speed_kn;
  std::optional<double> course_deg;
  std::optional<double> altitude_m;
  std::optional<double> hdop;
};

/// What the sentences with one time of day say together.
struct NmeaEpoch {
  double t_s = 0;
  /// Nothing if any of them says that there is none, or that it is too poor.
  std::optional<NmeaFix> fix;
};

struct NmeaTally {
  long fixes = 0;
  long bad_checksums = 0;
  long malformed = 0;
  long without_fix = 0;
  long poor_hdop = 0;

  /// Such as "2 sentences with a bad checksum"; empty if nothing was rejected.
  std::string rejections() const;
};

class NmeaParser {
 public:
  /// Gives the epoch that this line ends by beginning another. Its time counts from the first epoch's.
  std::optional<NmeaEpoch> push(const std::string& line);
  /// Ends the epoch that is open.
  std::optional<NmeaEpoch> flush();
  const NmeaTally& tally() const { return tally_; }

 private:
  NmeaTally tally_;
  std::optional<NmeaEpoch> open_;
  bool vetoed_ = false;
  std::optional<double> time_of_day_s_;
  double t_s_ = 0;
};

class NmeaInput {
 public:
  virtual ~NmeaInput() = default;

  /// The next epoch, if it comes no later than `t_s` from the start.
  virtual std::optional<NmeaEpoch> next_until(double t_s) = 0;
  virtual const NmeaTally& tally() const = 0;
  virtual bool has_failed() const { return false; }
};

/// Its first epoch is at 0 s. Throws InputError, also if it holds none.
std::unique_ptr<NmeaInput> open_nmea_log(const std::string& path);

}  // namespace bb::hw
