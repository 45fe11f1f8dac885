#include "app/bench/attentive_source.h"

namespace bb::live {
namespace {

class AttentiveSource : public hw::Source, public Attentive {
 public:
  AttentiveSource(std::unique_ptr<hw::Source> source, std::shared_ptr<ListeningPeriod> period)
      : period_(std::move(period)), source_(std::move(source)) {
    info_ = source_->info();
  }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = source_->read(buffer);
    if (block.count == 0) take_warnings_of(*source_);
    return block;
  }

 protected:
  std::shared_ptr<ListeningPeriod> period_;

 private:
  std::unique_ptr<hw::Source> source_;
};

class UntilEnough : public AttentiveSource {
 public:
  UntilEnough(std::unique_ptr<hw::Source> source, std::shared_ptr<ListeningPeriod> period, Ending ends_at)
      : AttentiveSource(std::move(source), std::move(period)), ends_at_(ends_at) {}

  void hear(const Event& event) override {
    // An echo of a burst is sighted too.
    if (event.beacon() == nullptr || !event.valid() || event.beacon()->self_test == true ||
        event.t_s < last_s_ + 2)
      return;
    last_s_ = event.t_s;
    if (ends_at_(*event.beacon(), ++counts_[event.beacon()->hex_id])) period_->close();
  }

 private:
  Ending ends_at_;
  std::map<std::string, int> counts_;
  double last_s_ = -1e9;
};

class WithBaseStation : public AttentiveSource {
 public:
  WithBaseStation(std::unique_ptr<hw::Source> source, std::shared_ptr<ListeningPeriod> period,
                  std::unique_ptr<Interlock> interlock, const emulator::BaseStationSetup& base_station,
                  const std::stop_token& stop)
      : AttentiveSource(std::move(source), std::move(period)),
        interlock_(std::move(interlock)),
        on_stop_(stop, [this] { interlock_->stop(); }) {
    thread_ = std::jthread([this, base_station](const std::stop_token& own) {
      try {
        const auto station = make_test_base_station(base_station, interlock_->start(period_->start_s));
        link_.run(*station, *interlock_, period_->start_s, period_->end_s - period_->start_s, nullptr, own);
      } catch (const std::exception& error) {
        fault_ = phrase_of(error);
        period_->lost_radio = true;
      }
      period_->close();
    });
  }

  void hear(const Event& event) override { link_.hear(event); }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = AttentiveSource::read(buffer);
    if (block.count > 0 || !thread_.joinable()) return block;
    thread_ = {};
    if (!fault_.empty()) warn(phrase("the transmitter stopped: {}", fault_));
    return block;
  }

 private:
  std::unique_ptr<Interlock> interlock_;
  std::stop_callback<std::function<void()>> on_stop_;
  DuplexLink link_;
  Phrase fault_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<hw::Source> until_enough(std::unique_ptr<hw::Source> source,
                                         std::shared_ptr<ListeningPeriod> period, Ending ends_at) {
  return std::make_unique<UntilEnough>(std::move(source), std::move(period), ends_at);
}

std::unique_ptr<hw::Source> with_base_station(std::unique_ptr<hw::Source> source,
                                              std::shared_ptr<ListeningPeriod> period,
                                              std::unique_ptr<Interlock> interlock,
                                              const emulator::BaseStationSetup& base_station,
                                              const std::stop_token& stop) {
  return std::make_unique<WithBaseStation>(std::move(source), std::move(period), std::move(interlock),
                                           base_station, stop);
}

}  // namespace bb::live
