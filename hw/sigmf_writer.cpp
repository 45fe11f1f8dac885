#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>

#include "hw/input_error.h"
#include "hw/sigmf.h"

namespace bb::hw {
namespace {

void check(const std::ofstream& stream, const std::string& path) {
  if (!stream) throw InputError(path, std::string("cannot be written: ") + std::strerror(errno));
}

}  // namespace

void write_sigmf(Source& source, const std::filesystem::path& stem, const std::string& description) {
  const std::string data_path = stem.string() + ".sigmf-data";
  std::ofstream data(data_path, std::ios::binary);
  check(data, data_path);
  auto captures = nlohmann::ordered_json::array();
  std::vector<Sample> samples(1U << 16U);
  std::vector<int16_t> numbers;
  uint64_t written = 0;
  for (Block block; (block = source.read(samples)).count > 0; written += block.count) {
    if (block.capture) {
      auto& capture = captures.emplace_back(nlohmann::ordered_json{{"core:sample_start", written}});
      if (block.capture->center_hz) capture["core:frequency"] = *block.capture->center_hz;
      if (source.info().start)
        capture["core:datetime"] = format_utc(later(*source.info().start, block.capture->start_s));
    }
    numbers.clear();
    for (const Sample sample : std::span(samples).first(block.count)) {
      for (const float value : {sample.real(), sample.imag()})
        numbers.push_back(static_cast<int16_t>(std::clamp(std::rint(value * 32768), -32768.0F, 32767.0F)));
    }
    data.write(reinterpret_cast<const char*>(numbers.data()),
               static_cast<std::streamsize>(numbers.size() * sizeof(int16_t)));
    check(data, data_path);
  }
  data.close();
  check(data, data_path);

  const nlohmann::ordered_json root = {{"global",
                                        {{"core:datatype", "ci16_le"},
                                         {"core:sample_rate", source.info().rate_hz},
                                         {"core:version", "1.0.0"},
                                         {"core:recorder", "BeaconBench"},
                                         {"core:description", description}}},
                                       {"captures", captures},
                                       {"annotations", nlohmann::ordered_json::array()}};
  const std::string meta_path = stem.string() + ".sigmf-meta";
  std::ofstream meta(meta_path);
  meta << root.dump(1) << '\n';
  meta.close();
  check(meta, meta_path);
}

}  // namespace bb::hw
