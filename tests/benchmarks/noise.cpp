// Counts what the receivers of one band make of white noise, valid or not.
#include <fmt/core.h>

#include "flowgraph/receive.h"
#include "tests/support/bench.h"

int main(int argc, char** argv) {
  using namespace bb;
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  const auto* band = std::ranges::find_if(
      kAllBands, [&](Band each) { return !arguments.empty() && info(each).file_name == arguments[0]; });
  if (band == kAllBands.end() || argc < 4) {
    std::fputs("Usage: beaconbench-noise-benchmark BAND HOURS RATE [SEED]\n", stderr);
    return 2;
  }
  const double hours = std::atof(argv[2]);
  const double rate_hz = std::atof(argv[3]);
  const auto noise =
      make_scene_source({}, {"", info(*band).center_hz, rate_hz, 3600 * hours, test::noise_for(70),
                             argc > 4 ? std::strtoull(argv[4], nullptr, 10) : 1});
  int events = 0;
  const auto count = [&](const Event& event) {
    ++events;
    fmt::print(stderr, "{} at {:.3f} s, {:.1f} dB-Hz\n", name_of(event.type()), event.t_s,
               event.cn0_dbhz.value_or(0));
  };
  receive(*noise, {}, {count, [](const Listening&, uint64_t) {}, [](double) {}}, {});
  fmt::print("| {} | {} h at {} kS/s | {} |\n", info(*band).name, hours, rate_hz / 1e3, events);
  return events == 0 ? 0 : 1;
}
