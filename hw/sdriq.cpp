#include "hw/sdriq.h"

#include <cstring>

#include "hw/raw_source.h"

namespace bb::hw {
namespace {

constexpr size_t kSdriqHeaderBytes = 32;

template <typename T>
T number_at(std::string_view head, size_t offset) {
  T number = 0;
  std::memcpy(&number, &head[offset], sizeof(T));
  return number;
}

uint32_t crc32_of(std::string_view bytes) {
  uint32_t crc = ~0U;
  for (const char byte : bytes) {
    crc ^= static_cast<uint8_t>(byte);
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1U ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0U);
  }
  return ~crc;
}

}  // namespace

bool is_sdriq(std::string_view head) {
  return head.size() >= kSdriqHeaderBytes && crc32_of(head.substr(0, 28)) == number_at<uint32_t>(head, 28);
}

std::unique_ptr<Source> open_sdriq(std::unique_ptr<ByteStream> bytes, const RecordingHints& options) {
  const std::string_view head = bytes->head();
  const double rate_hz = options.rate_hz.value_or(number_at<uint32_t>(head, 0));
  check_rate(bytes->name(), rate_hz);
  std::optional<double> center_hz = options.center_hz;
  if (const auto stated_hz = number_at<uint64_t>(head, 4); !center_hz && stated_hz != 0)
    center_hz = stated_hz;
  const auto bits = number_at<uint32_t>(head, 20);
  if (bits != 16 && bits != 24)
    throw InputError(bytes->name(),
                     phrase("its header gives samples of {} bits, and SDRangel writes 16 or 24", bits));
  SampleFormat format = kInt16Samples;
  if (bits == 24) format = {.number = SampleFormat::Number::signed_integer, .bytes = 4, .spare_bits = 8};
  // Its time stamp is the computer's, and in older files only to the second: too rough to time one band
  // against another.
  bytes->seek(kSdriqHeaderBytes);
  return make_raw_source(std::move(bytes), format, {.rate_hz = rate_hz}, {{.capture = {0, center_hz}}});
}

}  // namespace bb::hw
