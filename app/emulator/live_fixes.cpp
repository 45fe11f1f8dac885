#include "app/emulator/live_fixes.h"

#include "hw/nmea_port.h"

namespace bb::emulator {

class LiveFixes::Replay : public hw::NmeaInput {
 public:
  explicit Replay(const LiveFixes& fixes) : fixes_(fixes) {}

  std::optional<hw::NmeaEpoch> next_until(double t_s) override {
    if (next_ == fixes_.epochs_.size() || fixes_.epochs_[next_].t_s > t_s) return std::nullopt;
    return fixes_.epochs_[next_++];
  }
  const hw::NmeaTally& tally() const override { return fixes_.port_->tally(); }
  bool has_failed() const override { return fixes_.port_->has_failed(); }

 private:
  const LiveFixes& fixes_;
  size_t next_ = 0;
};

LiveFixes::LiveFixes(const std::string& port, int baud) : port_(hw::open_nmea_port(port, baud, {})) {}

void LiveFixes::read(double t_s) {
  // The port waits for a time that has not come yet, and this one has.
  const double now_s = std::chrono::duration<double>(std::chrono::steady_clock::now() - opened_).count();
  while (const auto epoch = port_->next_until(now_s)) epochs_.push_back({t_s, epoch->fix});
}

std::unique_ptr<hw::NmeaInput> LiveFixes::replay() const { return std::make_unique<Replay>(*this); }

}  // namespace bb::emulator
