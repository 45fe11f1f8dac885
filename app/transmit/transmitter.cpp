#include "app/transmit/transmitter.h"

#include <algorithm>
#include <utility>

#include "app/emulator/modulation.h"
#include "blocks/dsp/upsampler.h"
#include "hw/host_clock.h"

namespace bb::live {
namespace {

/// Quiet at both ends of a burst, for the radio's filters.
constexpr double kPadS = 1e-3;
constexpr double kRenderLeadS = 2 * hw::RadioOutput::kLeadS;

}  // namespace

Transmitter::Transmitter(std::unique_ptr<hw::Radio> radio, const std::vector<emulator::BandCenter>& centers,
                         const RadioOptions& options, hw::RadioOutput::MishapHandler on_mishap)
    : reference_(reference_of(radio->info(), hw::load_calibration(radio->info().serial))),
      output_(std::move(radio), options.rate_hz, std::move(on_mishap)),
      framing_(output_.rate_hz()),
      rate_hz_(output_.rate_hz() * reference_.ratio / framing_.factor) {
  const hw::RadioInfo& about = output_.info();
  for (const auto [band, home_hz] : centers) {
    const double center_hz = options.center_hz.value_or(centers_hz_[band] = home_hz);
    if (!about.side(hw::Direction::transmit).reaches(center_hz))
      throw InputError(about.label(), phrase("it does not reach {} MHz", center_hz / 1e6));
    settings_[band] = {std::round((center_hz + framing_.shift * rate_hz_) / reference_.ratio),
                       gains_for(options, about, hw::Direction::transmit, std::string(info(band).file_name))};
  }
}

double Transmitter::turnaround_s(Band from, Band to) const {
  return output_.turnaround_s(settings_.at(from), settings_.at(to)) + 2 * kPadS;
}

hw::RadioOutput::Setting Transmitter::setting_of(Place place) const {
  hw::RadioOutput::Setting setting = settings_.at(place.band);
  setting.frequency_hz += std::round(place.shift_hz / reference_.ratio);
  return setting;
}

void Transmitter::push(Band band, Transmission transmission, double shift_hz) {
  transmission.placement.offset_hz += transmission.frequency_hz - centers_hz_.at(band) - shift_hz;
  const std::scoped_lock lock(mutex_);
  waiting_.emplace_back(Place{band, shift_hz}, std::move(transmission));
  changed_.notify_one();
}

void Transmitter::cut_homer(double t_s) {
  const std::scoped_lock lock(mutex_);
  for (auto& [place, transmission] : waiting_) {
    if (is_homer(place.band)) emulator::cut(transmission, t_s);
  }
  cut_s_ = t_s;
}

void Transmitter::close() {
  const std::scoped_lock lock(mutex_);
  is_closed_ = true;
  changed_.notify_one();
}

void Transmitter::key_off() {
  output_.key_off();
  const std::scoped_lock lock(mutex_);
  is_off_ = true;
  changed_.notify_one();
}

double Transmitter::on_406_s() const {
  const auto keyed = output_.keyed();
  return keyed && std::abs(keyed->first - info(Band::satellite).center_hz) < 1e6 ? keyed_s() : 0;
}

double Transmitter::keyed_s() const {
  const auto keyed = output_.keyed();
  return keyed ? hw::host_s() - keyed->second : 0;
}

void Transmitter::join_waiting() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    auto& [place, transmission] = waiting_.front();
    if (!on_air_.empty() &&
        (place != place_ || transmission.begin_s() + kPadS > end_s_ + turnaround_s(place.band, place.band)))
      return;
    end_s_ = std::max(end_s_, transmission.end_s() + kPadS);
    on_air_.push_back(std::move(transmission));
  }
}

BurstStream::Piece Transmitter::render(std::span<Sample> buffer, double zero_s) {
  std::unique_lock lock(mutex_);
  if (on_air_.empty()) {
    changed_.wait(lock, [&] { return !waiting_.empty() || is_closed_ || is_off_; });
    if (waiting_.empty()) return {};
    place_ = waiting_.front().first;
    begin_s_ = end_s_ = waiting_.front().second.begin_s() - kPadS;
    position_ = 0;
  }
  const double t_s = begin_s_ + static_cast<double>(position_) / rate_hz_;
  for (const double due_s = zero_s + t_s - kRenderLeadS; !is_off_ && hw::host_s() < due_s;) {
    lock.unlock();
    hw::sleep_until(std::min(due_s, hw::host_s() + 0.02));
    lock.lock();
  }
  if (is_off_) return {};
  if (const auto cut_s = std::exchange(cut_s_, std::nullopt);
      cut_s && is_homer(place_.band) && !on_air_.empty()) {
    for (Transmission& transmission : on_air_) emulator::cut(transmission, *cut_s);
    end_s_ = std::min(end_s_, *cut_s + kPadS);
  }
  join_waiting();
  lock.unlock();
  const long count =
      std::min({std::ssize(buffer), std::lround(0.02 * rate_hz_), std::lround((end_s_ - t_s) * rate_hz_)});
  if (count <= 0) {
    on_air_.clear();
    return {.ends_burst = true};
  }
  Signal signal{std::vector<Sample>(count), rate_hz_, t_s};
  // One is kept, to show that the burst is open.
  while (on_air_.size() > 1 && on_air_.front().end_s() < t_s) on_air_.erase(on_air_.begin());
  for (const Transmission& transmission : on_air_)
    add_waveform(transmission.waveform, transmission.placement, signal);
  std::ranges::copy(signal.samples, buffer.begin());
  const bool is_first = std::exchange(position_, position_ + count) == 0;
  if (is_first) {
    lock.lock();
    rendered_.push_back(place_);
  }
  return {static_cast<size_t>(count),
          is_first ? std::optional(hw::Capture{t_s, info(place_.band).center_hz}) : std::nullopt};
}

void Transmitter::run(double zero_s, const std::function<void()>& on_error) {
  Upsampler upsampler(framing_.factor, -framing_.shift);
  const auto write = [&](std::span<const Sample> samples, const BurstStream::Piece& piece) {
    if (piece.ends_burst) return output_.end();
    if (piece.burst) {
      std::unique_lock lock(mutex_);
      const Place place = rendered_.front();
      rendered_.pop_front();
      lock.unlock();
      output_.begin(setting_of(place), zero_s + piece.burst->start_s - Upsampler::kDelay / rate_hz_);
    }
    // In small parts, so that an untimed stream does not wait for a great one.
    for (size_t first = 0; first < samples.size(); first += 4096)
      output_.write(upsampler.push(samples.subspan(first, std::min<size_t>(4096, samples.size() - first))));
  };
  transmit({[&](std::span<Sample> buffer) { return render(buffer, zero_s); }, write, on_error});
  output_.drain();
}

}  // namespace bb::live
