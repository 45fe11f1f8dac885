#include "blocks/stream/glimpse_receiver.h"

#include <algorithm>

#include "blocks/messages/ais_constants.h"

namespace bb {
namespace {

/// Of a look within a capture on one band; a sweep's are as long as its glimpses.
constexpr double kLookS = 0.35e-3;
/// Well above a radio's spurs. A trace is looked for at one frequency only.
constexpr double kFoundDbhz = kGlimpsedCn0Dbhz - 4;
constexpr double kTraceDbhz = 53;
/// Holds a homer with its sidebands, or an AIS frame.
constexpr double kChannelReachHz = 7.2e3;
constexpr double kFlatHz = 75e3;
constexpr double kShortestSeenS = 0.006;

Event event_of(const Keyed& keyed, Glimpse glimpse) {
  const auto start_s = Measurement::between(keyed.earliest_start_s, keyed.latest_start_s);
  const auto end_s = Measurement::between(keyed.earliest_end_s, keyed.latest_end_s);
  Event event{.content = glimpse,
              .t_s = start_s.value,
              .duration_s = std::max(0.0, end_s.value - start_s.value),
              .start_uncertainty_s = start_s.uncertainty,
              .end_uncertainty_s = end_s.uncertainty,
              .cut_at_start = keyed.cut_at_start,
              .cut_at_end = keyed.cut_at_end};
  record_power(keyed.peak, 0.3, keyed.noise_density, event);
  if (!keyed.cut_at_start && !keyed.cut_at_end)
    event.measurements[Quantity::length_s] = {event.duration_s, start_s.uncertainty + end_s.uncertainty};
  return event;
}

}  // namespace

GlimpseReceiver::GlimpseReceiver(EventHandler on_event)
    : on_event_(std::move(on_event)),
      burst_([this](const Keyed& keyed) { report(keyed, {Band::satellite}); }),
      pulses_{SteadyKeying([this](const Keyed& keyed) { report(keyed, {Band::ais, ais::Channel::a}); }),
              SteadyKeying([this](const Keyed& keyed) { report(keyed, {Band::ais, ais::Channel::b}); })},
      homer_([this](const Keyed& keyed) { report(keyed, {Band::homer}); }) {}

void GlimpseReceiver::report(const Keyed& keyed, Glimpse glimpse) const {
  if (keyed.earliest_end_s - keyed.latest_start_s > kShortestSeenS) on_event_(event_of(keyed, glimpse));
}

std::optional<Event> GlimpseReceiver::on_air(Band band) const {
  const std::optional<Keyed>& open = band == Band::homer ? homer_.open() : burst_.open();
  return open ? std::optional(event_of(*open, {band})) : std::nullopt;
}

double GlimpseReceiver::settled_s() const {
  double t_s = std::min(now_s_ - 2 * kLongestBlinkS, homer_.pending_s().value_or(now_s_));
  for (const SteadyKeying* keying : {&burst_, pulses_.data(), &pulses_[1]}) {
    if (keying->open()) t_s = std::min(t_s, keying->open()->earliest_start_s);
  }
  return t_s;
}

bool GlimpseReceiver::retune(const Tuning& tuning) {
  tuning_ = tuning;
  position_ = 0;
  frame_.clear();
  const long size = tuning.glimpsing ? static_cast<long>(tuning.glimpsing->samples)
                                     : std::max(8L, std::lround(kLookS * tuning.rate_hz));
  if (size == std::ssize(window_)) return true;
  window_ = hann_window(size);
  fft_.emplace(fast_fft_size(static_cast<double>(size)));
  return true;
}

void GlimpseReceiver::push(std::span<const Sample> samples) {
  const std::optional<Glimpsing>& sweep = tuning_.glimpsing;
  const size_t size = window_.size();
  while (!samples.empty()) {
    const size_t count = std::min(samples.size(), size - frame_.size());
    frame_.insert(frame_.end(), samples.begin(), samples.begin() + static_cast<long>(count));
    samples = samples.subspan(count);
    if (frame_.size() < size) return;
    const auto first = static_cast<double>(position_);
    if (sweep && !sweep->centers_hz.empty()) {
      look(sweep->centers_hz[position_ / size % sweep->centers_hz.size()],
           tuning_.start_s + sweep->span_s(first));
    } else if (!sweep && tuning_.center_hz) {
      look(*tuning_.center_hz, tuning_.start_s + first / tuning_.rate_hz);
    }
    position_ += size;
    frame_.clear();
  }
}

void GlimpseReceiver::leave(Band band) {
  if (band == Band::homer) homer_.leave();
  if (band == Band::satellite) burst_.leave();
  if (band == Band::ais) std::ranges::for_each(pulses_, &SteadyKeying::leave);
}

void GlimpseReceiver::finish() {
  for (const Band band : kBands) leave(band);
}

double GlimpseReceiver::power_near(double offset_hz, double reach_hz) const {
  const double bin_hz = tuning_.rate_hz / static_cast<double>(powers_.size());
  const long middle = std::ssize(powers_) / 2;
  double sum = 0;
  for (long bin = std::max(-middle, std::lround(std::ceil((offset_hz - reach_hz) / bin_hz)));
       bin < middle && static_cast<double>(bin) * bin_hz <= offset_hz + reach_hz; ++bin)
    sum += powers_[middle + bin];
  return sum;
}

double GlimpseReceiver::strongest_hz(double offset_hz, double reach_hz) const {
  const double bin_hz = tuning_.rate_hz / static_cast<double>(powers_.size());
  const long middle = std::ssize(powers_) / 2;
  const auto place = [&](double hz) {
    return powers_.begin() + std::clamp(middle + std::lround(hz / bin_hz), 0L, std::ssize(powers_) - 1);
  };
  return static_cast<double>(std::max_element(place(offset_hz - reach_hz), place(offset_hz + reach_hz) + 1) -
                             powers_.begin() - middle) *
         bin_hz;
}

double GlimpseReceiver::Floor::follow(double level) {
  constexpr int kAveraged = 8;
  looks_ = std::min(looks_ + 1, kAveraged);
  recent_db_ += (to_db(level) - recent_db_) / looks_;
  least_db_ = looks_ < kAveraged ? recent_db_ : std::min(least_db_ + 1e-4, recent_db_);
  return from_db(least_db_);
}

double GlimpseReceiver::median_density() const {
  const double bin_hz = tuning_.rate_hz / static_cast<double>(powers_.size());
  const long reach = std::min(std::ssize(powers_) / 2 - 1, std::lround(kFlatHz / bin_hz));
  const auto middle = powers_.begin() + std::ssize(powers_) / 2;
  std::vector<double> lines(middle - reach, middle + reach + 1);
  std::ranges::nth_element(lines, lines.begin() + reach);
  return lines[reach] / std::numbers::ln2 / bin_hz;
}

void GlimpseReceiver::look(double center_hz, double begin_s) {
  now_s_ = begin_s + static_cast<double>(frame_.size()) / tuning_.rate_hz;
  for (const auto& [each, looked_s] : looked_s_) {
    if (begin_s > looked_s + kLongestBlinkS) leave(each);
  }
  const std::optional<Band> band = band_near(center_hz);
  if (!band || std::ranges::count(kBands, *band) == 0) return;
  looked_s_[*band] = now_s_;
  for (size_t i = 0; i < frame_.size(); ++i) frame_[i] *= window_[i];
  fft_->load(frame_);
  fft_->forward();
  powers_.resize(fft_->size());
  // So that they add up to the signal's power.
  const double scale = 1 / (0.375 * static_cast<double>(frame_.size() * powers_.size()));
  for (long i = 0; i < fft_->size(); ++i) powers_[i] = scale * std::norm(fft_->bin(i - fft_->size() / 2));

  // A first stay may begin within a burst, so it starts from what the sweep has found.
  Background& background =
      backgrounds_.try_emplace({*band, tuning_.glimpsing.has_value()}, backgrounds_[{*band, true}])
          .first->second;
  const double density = background.noise.follow(median_density());
  double least_power = 0;
  const auto look_at = [&](size_t channel, double offset_hz, double reach_hz) {
    const double power = power_near(offset_hz, reach_hz);
    least_power = 10 * background.channels[channel].follow(power);
    const bool is_found = power > std::max(least_power, from_db(kFoundDbhz) * density);
    return Look{begin_s, now_s_, is_found ? power - 2 * reach_hz * density : 0, density};
  };
  const double offset_hz = info(*band).center_hz - center_hz;
  if (band == Band::homer) {
    const double line_hz = strongest_hz(offset_hz, info(*band).search_hz);
    Look homer = look_at(0, line_hz, kChannelReachHz);
    if (homer_.is_bright(homer)) homer_hz_ = center_hz + line_hz;
    homer.has_trace = homer_hz_ && power_near(*homer_hz_ - center_hz, 0.6 * kChannelReachHz) >
                                       std::max(least_power, from_db(kTraceDbhz) * density);
    homer_.take(homer, tuning_.glimpsing.has_value(), other_s_);
    return;
  }
  if (band == Band::satellite) {
    burst_.take(look_at(0, offset_hz, kFlatHz));
    if (burst_.open()) other_s_ = now_s_;
    return;
  }
  const double apart_hz = (ais::kChannelBHz - ais::kChannelAHz) / 2;
  const double reach_hz = info(*band).search_hz - apart_hz;
  const std::array looks = {look_at(0, strongest_hz(offset_hz - apart_hz, reach_hz), kChannelReachHz),
                            look_at(1, strongest_hz(offset_hz + apart_hz, reach_hz), kChannelReachHz)};
  for (const size_t channel : {0, 1}) {
    Look own = looks[channel];
    // The skirt of a pulse on the other channel.
    if (own.power < 3e-3 * looks[1 - channel].power) own.power = 0;
    pulses_[channel].take(own);
    if (own.power > 0) other_s_ = now_s_;
  }
}

}  // namespace bb
