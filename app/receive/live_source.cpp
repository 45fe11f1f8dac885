#include "app/receive/live_source.h"

#include <algorithm>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

#include "app/radios/gain.h"
#include "app/receive/capture_queue.h"
#include "app/receive/glimpse_cutter.h"
#include "app/receive/listen.h"
#include "app/receive/narrower.h"
#include "hw/clipping.h"
#include "hw/sigmf.h"

namespace bb::live {
namespace {

constexpr double kReopenS = 4;
/// What a USRP's filters may take off a band that lies 20 MHz from its LO.
constexpr double kShiftedDroopDb = 1;

class LiveSource : public hw::Source, public Attentive {
 public:
  LiveSource(ReceiverSetup receiver, const RadioOptions& options, std::shared_ptr<ListeningPeriod> period,
             Say say)
      : setup_(std::move(receiver)),
        radio_(setup_.input->info()),
        radio_rate_hz_(setup_.input->rate_hz()),
        framing_(radio_rate_hz_),
        reference_(reference_of(radio_, setup_.calibration)),
        period_(std::move(period)),
        say_(std::move(say)) {
    info_ = {.name = radio_.label(),
             .rate_hz = radio_rate_hz_ * reference_.ratio / (setup_.is_wide ? 1 : framing_.factor),
             .start = period_->start,
             .is_live = true,
             .provenance = {radio_.label(), "", reference_.uncertainty_ppm},
             .hops = setup_.schedule->hops()};
    std::optional<hw::UtcTime> oldest = reference_.calibrated;
    for (const Dwell& dwell : setup_.schedule->dwells()) {
      if (!radio_.side(hw::Direction::receive).reaches(dwell.center_hz))
        throw InputError(info_.name, phrase("it does not reach {} MHz", dwell.center_hz / 1e6));
      info_.centers_hz.emplace_back(dwell.center_hz);
      const auto [gains, is_new] =
          gains_.emplace(dwell.band, receive_gains(options, radio_, setup_.calibration, dwell.band));
      const auto level = is_new ? level_at(setup_.calibration, dwell.band, gains->second) : std::nullopt;
      if (!level) continue;
      info_.provenance.full_scale[dwell.band] = {
          level->full_scale.dbm, std::hypot(level->full_scale.uncertainty_db, setup_.level_doubt_db,
                                            dwell.lo_hz ? kShiftedDroopDb : 0)};
      oldest = std::min(level->date, oldest.value_or(level->date));
      if (level->extra_db > 0)
        warn(phrase("its level on {} was calibrated at {}; following the gain from there adds ±{:.1f} dB",
                    dwell.band, level->measured_at, level->extra_db));
    }
    if (oldest) info_.provenance.calibrated = hw::format_day(*oldest);
    if (oldest && hw::seconds_between(*oldest, period_->start) > 366 * 86400)
      warn(phrase("its calibration is over a year old"));
    if (!setup_.recording.empty())
      sink_ = hw::create_sigmf(setup_.recording, {.rate_hz = info_.rate_hz,
                                                  .start = period_->start,
                                                  .description = "Heard live by BeaconBench",
                                                  .provenance = info_.provenance,
                                                  .hops = info_.hops});
    thread_ = std::jthread([this](const std::stop_token& stop) { acquire(stop); });
  }
  LiveSource(const LiveSource&) = delete;
  LiveSource& operator=(const LiveSource&) = delete;
  ~LiveSource() override { finish_recording(); }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = queue_.read(buffer);
    pass_on_news();
    if (block.count == 0) {
      finish_recording();
    } else {
      record([&] { sink_->write(buffer.first(block.count), block.capture, block.clipped); });
      has_given_ = true;
    }
    return block;
  }

  void hear(const Event& event) override {
    const std::scoped_lock lock(mutex_);
    if (event.valid()) read_.push_back(event);
  }

 private:
  /// The test goes on without its recording.
  template <typename Step>
  void record(Step step) {
    try {
      if (sink_) step();
    } catch (const InputError& error) {
      warn(phrase("nothing is recorded: {}", error.message()));
      sink_.reset();
    }
  }

  void finish_recording() {
    if (has_given_) record([&] { sink_->finish(); });
    sink_.reset();
  }

  void tell(const Phrase& text) {
    const std::scoped_lock lock(mutex_);
    news_.push_back(text);
  }

  /// On the reader's thread, which alone may warn.
  void pass_on_news() {
    const std::scoped_lock lock(mutex_);
    for (const Phrase& text : std::exchange(news_, {})) warn(text);
  }

  double wide_rate_hz() const { return radio_rate_hz_ * reference_.ratio; }
  double now_s() const { return hw::host_s() - period_->start_s; }

  void acquire(const std::stop_token& stop) {
    dwell_ = *setup_.schedule->next(0);
    for (bool is_open = true; is_open;) {
      try {
        listen(stop);
        break;
      } catch (const hw::LockError& error) {
        // Opening it again would not help.
        tell(phrase("at {:.1f} s, {}", now_s(), error.cause()));
        period_->lost_radio = true;
        break;
      } catch (const std::exception& error) {
        const auto* own = dynamic_cast<const InputError*>(&error);
        const Phrase cause =
            phrase("at {:.1f} s, {}", now_s(), own != nullptr ? own->cause() : phrase_of(error));
        if (say_) say_({about(info_.name, sentences({cause, phrase("Trying to open it again.")}))});
        is_open = reopen(stop);
        tell(sentences(
            {cause, is_open ? phrase("It was opened again; the time between was not heard.")
                            : phrase("It could not be opened again; what it heard until then is kept.")}));
        if (!is_open && !refusal_.empty()) tell(refusal_);
        if (!is_open) period_->lost_radio = true;
      }
    }
    close_input();
    if (has_dropped_out_)
      tell(phrase("at times its samples stood at one value, and that time was not heard"));
    if (!unlocked_hz_.empty()) {
      tell(plural(
          "its oscillator did not lock in {} step, from {:.1f} to {:.1f} MHz, and that was not heard",
          "its oscillator did not lock in {} steps, from {:.1f} to {:.1f} MHz, and those were not heard",
          unlocked_hz_.size(), *unlocked_hz_.begin() / 1e6, *unlocked_hz_.rbegin() / 1e6));
    }
    if (overflows_ > 0)
      tell(
          plural("samples were lost {} time, and that time was not heard; close other programs, or lower {}",
                 "samples were lost {} times, and that time was not heard; close other programs, or lower {}",
                 overflows_, setting::kRate));
    queue_.end();
  }

  void close_input() {
    if (!setup_.input) return;
    overflows_ += setup_.input->overflows();
    has_dropped_out_ = has_dropped_out_ || setup_.input->has_dropped_out();
    setup_.input.reset();
  }

  bool reopen(const std::stop_token& stop) {
    close_input();
    refusal_ = {};
    // One that opens and fails at once, again and again, is lost too.
    if (std::exchange(has_worked_, false)) give_up_s_ = hw::host_s() + kReopenS;
    while (!stop.stop_requested() && hw::host_s() < std::min(give_up_s_, period_->end_s.load())) {
      try {
        hw::sleep_for(0.25);
        setup_.input = std::make_unique<hw::RadioInput>(
            setup_.open_again ? setup_.open_again() : hw::open_radio(radio_.args), radio_rate_hz_);
        // Another radio's calibration would be wrong.
        if (setup_.input->info().label() == radio_.label() && setup_.input->rate_hz() == radio_rate_hz_)
          return true;
        close_input();
      } catch (const InputError& error) {
        refusal_ = error.cause();
      }
    }
    return false;
  }

  /// Moves on to the schedule's next dwell. False if it has none.
  bool advance() {
    const std::optional<Dwell> next = setup_.schedule->next(now_s());
    if (next) dwell_ = *next;
    is_finished_ = !next;
    if (is_finished_ && setup_.is_awaited && --period_->awaited == 0) period_->close();
    return !is_finished_;
  }

  /// As the radio's own reference counts it.
  double nominal_hz(double frequency_hz) const { return std::round(frequency_hz / reference_.ratio); }
  std::optional<double> nominal_lo_hz() const {
    return dwell_.lo_hz ? std::optional(nominal_hz(*dwell_.lo_hz)) : std::nullopt;
  }
  /// What the radio is tuned to for a narrow stream about this frequency.
  double tuned_hz(double center_hz) const {
    return nominal_hz(center_hz + (setup_.is_wide ? 0 : framing_.shift * info_.rate_hz));
  }

  /// A sweep has one gain for all its frequencies, so it takes the least.
  bool start_sweep() {
    std::vector<Dwell> dwells = setup_.schedule->dwells();
    std::erase_if(dwells, [&](const Dwell& dwell) { return dwell.lo_hz != dwell_.lo_hz; });
    const auto gain_db = [&](const Dwell& dwell) { return hw::total_db(gains_.at(dwell.band)); };
    const Dwell least = std::ranges::min(dwells, {}, gain_db);
    swept_hz_.clear();
    std::vector<double> asked_hz;
    for (const Dwell& dwell : dwells) {
      swept_hz_.push_back(dwell.center_hz);
      asked_hz.push_back(dwell_.lo_hz ? tuned_hz(dwell.center_hz) : dwell.center_hz);
    }
    const hw::Radio::Sweep& sweep = setup_.input->sweep(asked_hz, gains_.at(least.band), nominal_lo_hz());
    step_s_ = static_cast<double>(sweep.step_samples) / wide_rate_hz();
    for (size_t i = cutters_.size(); i < dwells.size(); ++i)
      cutters_.emplace_back(wide_rate_hz(), swept_hz_[i] - sweep.los_hz[i] * reference_.ratio,
                            framing_.factor, std::sqrt(from_db(gain_db(dwells[i]) - gain_db(least))));
    return true;
  }

  /// The search for spurious emissions passes over the steps at which the radio does not lock. False if no
  /// time or step is left.
  bool tune(const std::stop_token& stop) {
    if (dwell_.sweeps) return start_sweep();
    while (true) {
      try {
        setup_.input->tune(tuned_hz(dwell_.center_hz), gains_.at(dwell_.band), nominal_lo_hz());
        return true;
      } catch (const hw::LockError&) {
        // Any other schedule needs each of its bands.
        if (!setup_.is_wide || info_.centers_hz.size() == 1) throw;
        unlocked_hz_.insert(dwell_.center_hz);
      }
      if (is_finished_ || stop.stop_requested() || hw::host_s() > period_->end_s || !advance()) return false;
    }
  }

  void listen(const std::stop_token& stop) {
    if (info_.centers_hz.size() > 1 && !setup_.is_wide) setup_.input->hurry();
    if (!tune(stop)) return;
    while (!stop.stop_requested() && signal_.end_s() < period_->end_s - period_->start_s &&
           hw::host_s() < period_->end_s + 3) {
      const hw::RadioInput::Piece piece = setup_.input->read();
      if (piece.samples.empty()) continue;
      has_worked_ = true;
      if (piece.is_peek) {
        look_out(piece, bb::info(Band::satellite).center_hz, tuned_hz(bb::info(Band::satellite).center_hz));
        continue;
      }
      take(piece);
      if (dwell_.copy_hz) look_out(piece, *dwell_.copy_hz, tuned_hz(dwell_.center_hz));
      if (!is_finished_ && is_time_to_move(piece) && advance() && !tune(stop)) return;
    }
  }

  void look_out(const hw::RadioInput::Piece& piece, double band_hz, double radio_hz) {
    const double start_s =
        piece.is_peek ? now_s() : origin_s_ + static_cast<double>(looked_) / wide_rate_hz();
    if (!piece.is_peek) looked_ += std::ssize(piece.samples);
    if (!is_finished_)
      setup_.schedule->look_out(
          {piece.samples, wide_rate_hz(), start_s, band_hz - radio_hz * reference_.ratio});
  }

  bool is_time_to_move(const hw::RadioInput::Piece& piece) {
    TuningSchedule& schedule = *setup_.schedule;
    if (piece.capture)
      schedule.retuned({.rate_hz = info_.rate_hz,
                        .start_s = signal_.start_s,
                        .center_hz = dwell_.center_hz,
                        .glimpsing = glimpsing_from(piece)});
    if ((info_.hops || signal_.end_s() >= 0) && schedule.hear(signal_)) return true;
    if (piece.has_more) return false;
    std::unique_lock lock(mutex_);
    const std::vector<Event> read = std::exchange(read_, {});
    lock.unlock();
    for (const Event& event : read) schedule.learn(event);
    if (schedule.is_due(now_s())) return true;
    if (schedule.wants_peek(now_s())) setup_.input->peek(tuned_hz(bb::info(Band::satellite).center_hz));
    return false;
  }

  /// The sweep from the piece's glimpse on, if it is one.
  std::optional<Glimpsing> glimpsing_from(const hw::RadioInput::Piece& piece) const {
    if (!piece.step) return std::nullopt;
    Glimpsing sweep{swept_hz_, signal_.samples.size(), step_s_};
    std::ranges::rotate(sweep.centers_hz, sweep.centers_hz.begin() + static_cast<long>(*piece.step));
    return sweep;
  }

  void begin_capture(const hw::Capture& capture) {
    const double t_s = capture.start_s - period_->start_s;
    // Two estimates of a start may overlap, where the samples did not.
    origin_s_ = std::max(t_s, signal_.end_s() + 1e-5);
    // A timed radio's clock has been drifting since it was last laid against the host's.
    uncertainty_s_ = capture.uncertainty_s + (origin_s_ - t_s) +
                     (radio_.timed ? 1e-6 * reference_.uncertainty_ppm * std::max(0.0, t_s) : 0);
    given_ = looked_ = 0;
    is_broken_ = true;
    if (!setup_.is_wide && !dwell_.sweeps)
      narrower_.emplace(wide_rate_hz(), dwell_.center_hz - *capture.center_hz * reference_.ratio,
                        framing_.factor);
  }

  /// Both give what lies within the run. A glimpse is kept whole or not at all.
  Signal narrow_glimpse(const hw::RadioInput::Piece& piece) {
    const auto samples = cutters_.at(*piece.step).cut(piece.samples);
    signal_ = {{samples.begin(), samples.end()},
               info_.rate_hz,
               origin_s_ + static_cast<double>(given_++) * step_s_ + GlimpseCutter::kTrimmed / info_.rate_hz};
    return signal_.start_s >= 0 && signal_.end_s() <= period_->end_s - period_->start_s ? signal_ : Signal();
  }

  Signal narrow(const hw::RadioInput::Piece& piece) {
    signal_ = {{}, info_.rate_hz, origin_s_ + static_cast<double>(given_) / info_.rate_hz};
    narrower_ ? narrower_->push(piece.samples, signal_.samples)
              : signal_.samples.assign(piece.samples.begin(), piece.samples.end());
    given_ += signal_.size();
    return signal_.cut(0, period_->end_s - period_->start_s);
  }

  void take(const hw::RadioInput::Piece& piece) {
    if (piece.capture) begin_capture(*piece.capture);
    Signal kept = piece.step ? narrow_glimpse(piece) : narrow(piece);
    if (kept.samples.empty()) return;
    const bool clipped = piece.clipped || (!piece.step && hw::is_clipped(piece.samples, 0.99F));
    if (clipped && clipping_bands_.insert(dwell_.band).second) {
      tell(phrase("the input clips on {} at {}; lower it with {}, or add attenuation", dwell_.band,
                  hw::to_string(gains_.at(dwell_.band)), setting::kGain));
    }
    if (queue_.is_full()) {
      overflows_ += std::exchange(is_broken_, true) ? 0 : 1;
      return;
    }
    std::optional<hw::Capture> capture;
    if (std::exchange(is_broken_, false))
      capture = {kept.start_s, piece.step ? std::nullopt : std::optional(dwell_.center_hz), uncertainty_s_,
                 glimpsing_from(piece)};
    queue_.push({std::move(kept.samples), std::move(capture), clipped}, !piece.step || !piece.has_more);
  }

  ReceiverSetup setup_;
  hw::RadioInfo radio_;
  double radio_rate_hz_;
  Framing framing_;
  Reference reference_;
  std::shared_ptr<ListeningPeriod> period_;
  Say say_;
  std::map<std::string, hw::Gains> gains_;

  // The reader's.
  std::unique_ptr<hw::Sink> sink_;
  bool has_given_ = false;

  // Shared.
  CaptureQueue queue_;
  std::mutex mutex_;
  Phrases news_;
  /// For the schedule.
  std::vector<Event> read_;

  // The thread's.
  Dwell dwell_;
  std::optional<Narrower> narrower_;
  std::vector<double> swept_hz_;
  std::vector<GlimpseCutter> cutters_;
  double step_s_ = 0;
  Signal signal_{{}, 1, -1e9};
  double origin_s_ = 0;
  double uncertainty_s_ = 0;
  /// Samples of this capture, or its glimpses.
  long given_ = 0;
  /// The radio's own samples of it, where they hold a copy of 406 MHz.
  long looked_ = 0;
  bool is_broken_ = true;
  bool is_finished_ = false;
  bool has_worked_ = true;
  double give_up_s_ = 0;
  /// Why it could not be opened again.
  Phrase refusal_;
  int overflows_ = 0;
  bool has_dropped_out_ = false;
  std::set<double> unlocked_hz_;
  std::set<std::string> clipping_bands_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<hw::Source> make_live_source(ReceiverSetup receiver, const RadioOptions& options,
                                             std::shared_ptr<ListeningPeriod> period, Say say) {
  return std::make_unique<LiveSource>(std::move(receiver), options, std::move(period), std::move(say));
}

}  // namespace bb::live
