#include "hw/chamber/emitter.h"

#include <algorithm>
#include <iostream>

#include "hw/host_clock.h"
#include "hw/sigmf.h"

namespace bb::chamber {

Emitter::~Emitter() {
  try {
    log_before(1e30);
    if (log_) log_->finish();
  } catch (const std::exception& error) {
    std::cerr << "chamber: " << error.what() << '\n';
  }
}

void Emitter::log_before(double t_s) {
  for (; !queued_.empty() && queued_.front().wave.signal.end_s() < t_s; queued_.pop_front()) {
    if (settings_.log.empty()) continue;
    const Wave& wave = queued_.front().wave;
    if (!log_) {
      log_start_s_ = wave.signal.start_s;
      log_ = hw::create_sigmf(std::filesystem::path(settings_.log) / "sent",
                              {.rate_hz = wave.signal.rate_hz,
                               .start = hw::utc_at(log_start_s_),
                               .description = "What a virtual radio sent into the chamber"});
    }
    log_->write(wave.signal.samples, hw::Capture{wave.signal.start_s - log_start_s_, wave.center_hz}, false);
  }
}

void Emitter::send(Wave wave) {
  // Longer than any receiver's buffer.
  constexpr double kKeptS = 1.5;
  if (hw::host_s() > tidied_s_ + 0.2) air_.forget_before((tidied_s_ = hw::host_s()) - kKeptS);
  log_before(hw::host_s());
  const Build& build = settings_.build;
  const auto steps = static_cast<float>((1 << (build.bits - 1)) - 1);
  for (float& value :
       std::span(reinterpret_cast<float*>(wave.signal.samples.data()), 2 * wave.signal.samples.size())) {
    // As the drivers convert: towards zero, and wrapping round beyond full scale.
    const auto whole =
        static_cast<int>(static_cast<unsigned>(static_cast<int>(value * steps)) << (32 - build.bits)) >>
        (32 - build.bits);
    value = static_cast<float>(whole) * (1 / steps) + build.leak;
  }
  const std::filesystem::path file = air_.publish(wave);
  queued_.push_back({std::move(wave), file});
}

std::vector<Wave> Emitter::recall(double t_s) {
  std::vector<Wave> recalled;
  while (!queued_.empty() && queued_.back().wave.signal.end_s() > t_s) {
    Wave wave = std::move(queued_.back().wave);
    std::filesystem::remove(queued_.back().file);
    queued_.pop_back();
    recalled.insert(recalled.begin(),
                    {wave.signal.cut(t_s, 1e30), wave.center_hz, wave.origin_s, wave.amplitude});
    wave.signal.samples.resize(wave.signal.index_at(t_s));
    if (wave.signal.samples.empty()) continue;
    queued_.push_back({wave, air_.publish(wave)});
    break;
  }
  return recalled;
}

void Emitter::retune(double t_s, double center_hz) {
  for (Wave& wave : recall(t_s)) {
    wave.center_hz = center_hz;
    queued_.push_back({wave, air_.publish(wave)});
  }
}

void Emitter::cut(double t_s) { recall(t_s); }

}  // namespace bb::chamber
