#include "tests/support/modelled_radio.h"

#include "tests/support/bench.h"

namespace bb::test {
namespace {

class HeldSource : public hw::Source {
 public:
  HeldSource(Signal signal, const Listener& listener, hw::Provenance provenance)
      : signal_(std::move(signal)) {
    info_ = {.name = listener.name,
             .rate_hz = signal_.rate_hz,
             .centers_hz = {listener.center_hz},
             .start = hw::later(hw::kSimulationStart, signal_.start_s),
             .provenance = std::move(provenance)};
  }

  hw::Block read(std::span<Sample> buffer) override {
    hw::Block block{std::min(buffer.size(), signal_.samples.size() - position_)};
    if (position_ == 0) block.capture = {0, info_.centers_hz[0]};
    std::copy_n(signal_.samples.begin() + static_cast<long>(position_), block.count, buffer.begin());
    position_ += block.count;
    return block;
  }

 private:
  Signal signal_;
  size_t position_ = 0;
};

}  // namespace

ModelledRadio::ModelledRadio(std::string_view name, Random& random, double spread_db, double clock_ppm)
    : model(name),
      known(hw::model_of(model)),
      flaws(chamber::Flaws::usual_for(name).stronger([&] { return random.between(-spread_db, spread_db); })),
      error_ppm(random.between(-clock_ppm, clock_ppm)),
      on_for_s(random.between(1, 600)),
      seed(random.below(1L << 40)) {}

double ModelledRadio::clock_ratio() const { return 1 + 1e-6 * error_ppm; }

const chamber::Impairment& ModelledRadio::impairment() const {
  if (!impairment_) impairment_.emplace(flaws, seed, -on_for_s);
  return *impairment_;
}

Signal ModelledRadio::record(const Scene& scene, const Listener& listener) const {
  chamber::Impairment front_end = impairment();
  // The clock's error is the whole of it at this moment, with what warming up has added.
  const double warmed = front_end.gained_s(listener.begin_s + 1) - front_end.gained_s(listener.begin_s);
  Listener ideal = listener;
  ideal.center_hz *= clock_ratio() - warmed;
  ideal.rate_hz *= clock_ratio();
  ideal.begin_s = (listener.begin_s + 1 / listener.rate_hz) / clock_ratio();
  ideal.noise_density = 0;
  Signal signal = test::record(scene, ideal);
  signal.rate_hz = listener.rate_hz;
  signal.start_s = listener.begin_s;
  front_end.distort(signal, listener.center_hz);
  front_end.add_spurs(signal, listener.center_hz, listener.noise_density);
  std::mt19937_64 random(listener.seed);
  add_noise(listener.noise_density, random, signal);
  subtract(signal, {0.01, -0.006});
  return signal;
}

std::unique_ptr<hw::Source> ModelledRadio::source(const Scene& scene, const Listener& listener) const {
  return std::make_unique<HeldSource>(record(scene, listener), listener,
                                      hw::Provenance{model, "", known.clock_ppm});
}

}  // namespace bb::test
