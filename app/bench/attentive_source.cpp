#include "app/bench/attentive_source.h"

#include <set>

#include "blocks/ais/commands.h"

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
                  BaseStationRun run, const std::stop_token& stop)
      : AttentiveSource(std::move(source), std::move(period)),
        run_(std::move(run)),
        on_stop_(stop, [this] { run_.interlock->stop(); }) {
    thread_ = std::jthread([this](const std::stop_token& own) {
      try {
        const double zero_s = period_->start_s;
        const auto station = make_test_base_station(run_.setup, run_.interlock->start(zero_s), *run_.log);
        run_.link->run(*station, *run_.interlock, zero_s, period_->end_s - zero_s, nullptr, own);
      } catch (const std::exception& error) {
        fault_ = phrase_of(error);
        period_->lost_radio = true;
      }
      period_->close();
    });
  }

  void hear(const Event& event) override { run_.link->hear(event); }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = AttentiveSource::read(buffer);
    if (block.count > 0 || !thread_.joinable()) return block;
    thread_ = {};
    if (!fault_.empty()) warn(phrase("the transmitter stopped: {}", fault_));
    run_.log->was_disturbed = run_.interlock->had_mishap() || !fault_.empty();
    if (run_.port) log_port();
    return block;
  }

 private:
  void log_port() {
    std::set<std::string> kinds;
    try {
      // The unit takes a moment to pass the last ones on.
      hw::sleep_for(1);
      for (const ais::Message& message : run_.port->take()) kinds.insert(tester_kind_of(message));
    } catch (const InputError& error) {
      warn(error.message());
    }
    kinds.erase("");
    run_.log->port_kinds.emplace(kinds.begin(), kinds.end());
  }

  BaseStationRun run_;
  std::stop_callback<std::function<void()>> on_stop_;
  Phrase fault_;
  std::jthread thread_;
};

class AskingForChange : public AttentiveSource {
 public:
  AskingForChange(std::unique_ptr<hw::Source> source, std::shared_ptr<ListeningPeriod> period,
                  ChangeRequest request, std::shared_ptr<DialogueLog> log)
      : AttentiveSource(std::move(source), std::move(period)),
        request_(std::move(request)),
        log_(std::move(log)),
        thread_([this](const std::stop_token& stop) { ask(stop); }) {}

  void hear(const Event& event) override {
    const ais::Message* message = event.ais();
    if (message == nullptr || !message->valid || ais::is_repeated(*message)) return;
    if (message->type == 18) request_.mmsi = request_.mmsi.value_or(message->mmsi);
    if (message->type != 24 || message->mmsi != request_.mmsi) return;
    if (ais::Fields(message->bits).number("part") != 0) {
      has_old_data_ = last_part_a_s_.has_value();
      return;
    }
    if (last_part_a_s_ > changed_s_.load() && event.t_s - *last_part_a_s_ > 0.9 * ais::kStaticIntervalS + 10)
      period_->close();
    last_part_a_s_ = event.t_s;
  }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = AttentiveSource::read(buffer);
    if (block.count == 0) thread_ = {};
    return block;
  }

 private:
  void ask(const std::stop_token& stop) {
    // The operator is taken to confirm within this time of saving.
    constexpr double kSlowestS = 10;
    while (!has_old_data_ && !stop.stop_requested()) hw::sleep_for(0.1);
    if (stop.stop_requested()) return;
    if (!request_.ask ||
        !request_.ask(phrase("Give the unit a new ship's name or call sign. Save it, and confirm at once."),
                      stop))
      return period_->close();
    const double now_s = hw::host_s() - period_->start_s;
    log_->changed_s = Measurement::between(now_s - kSlowestS, now_s);
    changed_s_ = now_s - kSlowestS;
    request_.say({phrase("Leave the unit on. The test ends by itself within 13 minutes.")});
  }

  ChangeRequest request_;
  std::shared_ptr<DialogueLog> log_;
  std::optional<double> last_part_a_s_;
  std::atomic<bool> has_old_data_ = false;
  std::atomic<double> changed_s_ = std::numeric_limits<double>::infinity();
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<hw::Source> until_enough(std::unique_ptr<hw::Source> source,
                                         std::shared_ptr<ListeningPeriod> period, Ending ends_at) {
  return std::make_unique<UntilEnough>(std::move(source), std::move(period), ends_at);
}

std::unique_ptr<hw::Source> with_base_station(std::unique_ptr<hw::Source> source,
                                              std::shared_ptr<ListeningPeriod> period, BaseStationRun run,
                                              const std::stop_token& stop) {
  return std::make_unique<WithBaseStation>(std::move(source), std::move(period), std::move(run), stop);
}

std::unique_ptr<hw::Source> asking_for_change(std::unique_ptr<hw::Source> source,
                                              std::shared_ptr<ListeningPeriod> period, ChangeRequest request,
                                              std::shared_ptr<DialogueLog> log) {
  return std::make_unique<AskingForChange>(std::move(source), std::move(period), std::move(request),
                                           std::move(log));
}

}  // namespace bb::live
