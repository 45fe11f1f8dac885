// The whole program's speed and memory, and its AIS beside AIS-catcher's. It exits 1 if a target is missed.
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <set>

#include "blocks/ais/modulator.h"
#include "blocks/ais/nmea.h"
#include "blocks/fgb/modulator.h"
#include "blocks/homer/modulator.h"
#include "blocks/sgb/modulator.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"
#include "tests/support/interleave_trial.h"

namespace {

using namespace bb;
using namespace bb::test;

const std::string kProgram = BEACONBENCH_PROGRAM;

struct Cost {
  double cpu_s = 0;
  double peak_mb = 0;
  std::string output;
  bool has_succeeded = false;
};

/// Its standard error is kept with its output.
Cost run(const std::string& command) {
  const Folder folder;
  const std::string line = "exec " + command + " >" + folder.path("out") + " 2>&1";
  const pid_t child = fork();
  if (child == 0) _exit(execl("/bin/sh", "sh", "-c", line.c_str(), nullptr));
  rusage usage{};
  int status = 0;
  wait4(child, &status, 0, &usage);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime), static_cast<double>(usage.ru_maxrss) / 1024,
          read_file(folder.path("out")), status == 0};
}

Cost least_of_three(const std::string& command) {
  return std::ranges::min({run(command), run(command), run(command)}, {}, &Cost::cpu_s);
}

void write_scene(const std::string& path, const Scene& scene, const Listener& listener,
                 const std::string& format) {
  const auto source = make_scene_source(scene, listener);
  std::ofstream file(path, std::ios::binary);
  std::vector<Sample> buffer(1U << 16U);
  while (const size_t count = source->read(buffer).count)
    file << pack({{buffer.begin(), buffer.begin() + static_cast<long>(count)}}, format);
}

/// A frame about every `apart_s`, on either channel, up to 500 Hz off.
Scene traffic(int count, double apart_s, double amplitude, uint64_t seed, std::set<std::string>& payloads) {
  test::Random random(seed);
  Scene scene;
  for (int i = 0; i < count; ++i) {
    const Bits bits = random_ais_message(random);
    payloads.insert(ais::payload_of(bits));
    scene.push_back({ais::modulate(ais::frame_levels(bits)),
                     random.coin() ? ais::kChannelAHz : ais::kChannelBHz,
                     {apart_s * (i + 1 + random.between(0, 0.4)), random.between(-500, 500), amplitude,
                      random.between(0, kTwoPi)}});
  }
  return scene;
}

/// How many of the payloads came, and how many others.
std::pair<long, long> score(const std::string& output, const std::set<std::string>& payloads) {
  std::set<std::string> heard;
  for (const std::string& line : split(output, '\n')) {
    if (line.starts_with("!AIVDM")) heard.insert(split(line, ',').at(5));
  }
  const long right =
      std::ranges::count_if(heard, [&](const std::string& payload) { return payloads.contains(payload); });
  return {right, std::ssize(heard) - right};
}

/// The peer gets no network, and -X off keeps it from feeding a public site.
std::string peer_command(const std::string& peer, const std::string& options) {
  return fmt::format("unshare {} '{}' -X off -n {}", geteuid() == 0 ? "-n" : "-rn", peer, options);
}

/// The part that is lost falls about evenly in its logarithm from one decibel to the next.
double level_for_nine_in_ten(const std::map<int, long>& read_by_db, long frames) {
  const auto lost = [&](int level_db) {
    return std::log10(std::max(0.5, static_cast<double>(frames - read_by_db.at(level_db))) /
                      static_cast<double>(frames));
  };
  int level_db = read_by_db.begin()->first + 1;
  while (lost(level_db) > -1 && read_by_db.contains(level_db + 1)) ++level_db;
  return level_db - (-1 - lost(level_db)) / (lost(level_db - 1) - lost(level_db));
}

bool compare_sensitivity(const std::string& peer) {
  constexpr int kFrames = 1000;
  const Folder folder;
  const std::string path = folder.path("ais.raw");
  fmt::print(
      "\n| Eb/N0, dB | BeaconBench, of {} | AIS-catcher `-m 11` | Wrong but valid |\n|---|---|---|---|\n",
      kFrames);
  bool met = true;
  std::array<std::map<int, long>, 2> counts;
  for (int level_db = 6; level_db <= 12; ++level_db) {
    std::set<std::string> payloads;
    const Scene scene = traffic(kFrames, 0.06, 0.03, level_db, payloads);
    write_scene(path, scene,
                {"", 162e6, 288e3, 0.06 * kFrames + 1, square(0.03) / ais::kBitRateHz / from_db(level_db),
                 static_cast<uint64_t>(level_db)},
                "cs16");
    const auto [ours, wrong] = score(
        run(kProgram + " decode --nmea --format cs16 --rate 288k --center 162M " + path).output, payloads);
    const long theirs =
        score(run(peer_command(peer, "-m 11 -s 288000 -r CS16 " + path)).output, payloads).first;
    fmt::print("| {} | {} | {} | {} |\n", level_db, ours, theirs, wrong);
    met = met && theirs > 0 && ours >= theirs && wrong == 0;
    counts[0][level_db] = ours;
    counts[1][level_db] = theirs;
  }
  const double lead_db =
      level_for_nine_in_ten(counts[1], kFrames) - level_for_nine_in_ten(counts[0], kFrames);
  fmt::print("\nFor 90 % of frames, BeaconBench needs {:.2f} dB less.\n", lead_db);
  return met && lead_db >= 0.5;
}

bool compare_speed(const std::string& peer) {
  const Folder folder;
  const std::string path = folder.path("ais.raw");
  std::set<std::string> payloads;
  write_scene(path, traffic(240, 0.123, 0.05, 1, payloads),
              {"", 162e6, 1.536e6, 30, square(0.05) / from_db(62)}, "cu8");
  fmt::print("\n| 30 s at 1.536 MS/s, cu8, with 240 frames | CPU time, s | Frames |\n|---|---|---|\n");
  std::vector<double> times_s;
  bool has_read_all = true;
  for (const auto& [name, command] : std::vector<std::pair<const char*, std::string>>{
           {"BeaconBench", kProgram + " decode --nmea --format cu8 --rate 1.536M --center 162M " + path},
           {"AIS-catcher", peer_command(peer, "-s 1536000 -r CU8 " + path)},
           {"AIS-catcher `-m 11`", peer_command(peer, "-m 11 -s 1536000 -r CU8 " + path)}}) {
    const Cost cost = least_of_three(command);
    fmt::print("| {} | {:.2f} | {} |\n", name, cost.cpu_s, score(cost.output, payloads).first);
    times_s.push_back(cost.cpu_s);
    has_read_all = has_read_all && score(cost.output, payloads).first == std::ssize(payloads);
  }
  const Cost measuring =
      least_of_three(kProgram + " decode --json --format cu8 --rate 1.536M --center 162M " + path);
  fmt::print("| BeaconBench, measuring each frame | {:.2f} | {} |\n", measuring.cpu_s,
             std::ranges::count(measuring.output, '\n'));
  return has_read_all && times_s[0] <= std::min(times_s[1], times_s[2]) / 2;
}

bool print_speed() {
  constexpr double kLengthS = 10;
  test::Random random(1);
  std::set<std::string> payloads;
  const std::map<Band, Scene> scenes = {
      {Band::homer, {{homer::modulate(0.2, kLengthS), 121.5e6}}},
      {Band::ais, traffic(95, 0.1, 0.5, 1, payloads)},
      {Band::satellite,
       {{fgb::modulate(random_fgb_message(random)), 406.031e6, {.t_s = 2}},
        {sgb::modulate(random_sgb_message(random)), 406.05e6, {.t_s = 6}}}}};
  fmt::print("\n| A band at 8 MS/s | Part of a core | Peak memory, MB |\n|---|---|---|\n");
  bool met = true;
  for (const auto& [band, scene] : scenes) {
    const Folder folder;
    const double center_hz = info(band).center_hz + 500e3;
    write_scene(folder.path("band.raw"), scene, {"", center_hz, 8e6, kLengthS, noise_for(95)}, "cs8");
    const Cost cost = least_of_three(fmt::format("{} decode --json --format cs8 --rate 8M --center {} {}",
                                                 kProgram, center_hz, folder.path("band.raw")));
    fmt::print("| {} | {:.3f} | {:.0f} |\n", info(band).name, cost.cpu_s / kLengthS, cost.peak_mb);
    met = met && cost.output.find("\"valid\":true") != std::string::npos && cost.cpu_s <= kLengthS / 4 &&
          cost.peak_mb < 300;
  }
  constexpr double kWideS = 3;
  const Folder folder;
  Scene both = traffic(25, 0.1, 0.3, 1, payloads);
  both.push_back({homer::modulate(0.2, kWideS), 121.5e6, {.amplitude = 0.3}});
  write_scene(folder.path("wide.raw"), both, {"", 141.75e6, 56e6, kWideS, noise_for(95)}, "cs8");
  const Cost cost = least_of_three(kProgram + " decode --format cs8 --rate 56M --center 141.75M " +
                                   folder.path("wide.raw"));
  fmt::print("| 121.5 MHz and AIS in one stream of 56 MS/s | {:.3f} | {:.0f} |\n", cost.cpu_s / kWideS,
             cost.peak_mb);
  return met && cost.cpu_s < kWideS && cost.output.find("121.") != std::string::npos &&
         cost.output.find("AIS") != std::string::npos;
}

/// On the wall clock. The virtual radio makes its samples in the same process, so their cost counts too.
bool print_wide_stream() {
  constexpr double kLengthS = 60;
  constexpr int kFrames = 470;
  const Folder folder;
  std::set<std::string> payloads;
  Scene both = traffic(kFrames, 0.123, 0.2, 1, payloads);
  for (Transmission& frame : both) frame.placement.t_s += 1;
  both.push_back({homer::modulate(1, kLengthS - 1), 121.5e6, {.amplitude = 0.2}});
  write_for_chamber(both, kLengthS, folder.path("play"));
  const Cost cost =
      run(fmt::format("{} decode --json --rate 56M --center 141.75M --duration {} --device "
                      "driver=chamber,model=b200,air={},play={}",
                      kProgram, kLengthS, folder.path("air"), folder.path("play")));
  const auto count = [&](const std::string& first, const std::string& second) {
    return std::ranges::count_if(split(cost.output, '\n'), [&](const std::string& line) {
      return line.find(first) != std::string::npos && line.find(second) != std::string::npos;
    });
  };
  const long frames = count("\"type\":\"ais\"", "\"valid\":true");
  const long homers = count("\"type\":\"homer\"", "");
  const bool has_lost = count("samples were lost", "") > 0;
  fmt::print(
      "\n| {} s live at 56 MS/s | Overflow | AIS frames | Stretches of the homer | Cores | Peak memory, MB "
      "|\n|---|---|---|---|---|---|\n"
      "| A virtual B200 | {} | {} of {} | {} | {:.2f} | {:.0f} |\n",
      kLengthS, has_lost ? "Yes" : "None", frames, kFrames, homers, cost.cpu_s / kLengthS, cost.peak_mb);
  return !has_lost && frames == kFrames && homers == 1;
}

bool print_memory() {
  fmt::print("\n| Peak memory, MB | 16 minutes | 160 minutes | 48 hours |\n|---|---|---|---|\n");
  std::map<std::string, std::vector<double>> peaks_mb;
  for (const double length_s : {960.0, 9600.0, 48 * 3600.0}) {
    const Folder folder;
    // Two days of homer would be 33 GB of samples.
    const std::string beacon =
        length_s < 1e4 ? "--preset fgb-epirb"
                       : "--format ci8 --rate 96k --profile " +
                             folder.write("p.toml", "generation = 1\n[message]\nprotocol_code = 14\n[ais]\n");
    const std::string files = folder.path("out");
    peaks_mb["emulate"].push_back(run(fmt::format("{} emulate {} --position 35,139 --duration {} --out {}",
                                                  kProgram, beacon, length_s, files))
                                      .peak_mb);
    const Cost check = run(kProgram + " check --plan active --json " + files);
    if (check.output.find("\"hex_id\":\"") == std::string::npos) return false;
    peaks_mb["check --plan active"].push_back(check.peak_mb);
    const Cost decode = run(kProgram + " decode " + files);
    if (!decode.has_succeeded) return false;
    peaks_mb["decode"].push_back(decode.peak_mb);
  }
  bool met = true;
  for (const auto& [command, peaks] : peaks_mb) {
    fmt::print("| `{}` | {:.0f} |\n", command, fmt::join(peaks, " | "));
    met = met && std::ranges::max(peaks) < 300;
  }
  return met;
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const std::string what = argc > 1 ? arguments[0] : "";
  if (what == "speed") return print_speed() ? 0 : 1;
  if (what == "wide-stream") return print_wide_stream() ? 0 : 1;
  if (what == "memory") return print_memory() ? 0 : 1;
  if (what == "peer-sensitivity" && argc == 3) return compare_sensitivity(arguments[1]) ? 0 : 1;
  if (what == "peer-speed" && argc == 3) return compare_speed(arguments[1]) ? 0 : 1;
  std::fputs(
      "Usage: beaconbench-program-benchmark speed | wide-stream | memory | peer-sensitivity PEER | "
      "peer-speed PEER\n",
      stderr);
  return 2;
}
