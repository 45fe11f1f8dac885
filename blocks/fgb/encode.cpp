#include <cmath>
#include <stdexcept>

#include "blocks/fgb/codec.h"
#include "blocks/fgb/constants.h"
#include "blocks/fgb/layout.h"

namespace bb::fgb {
namespace {

// A3.3.1: the nearest coarse position, then the offset to the position rounded to 4 seconds.
void write_coordinate(const Layout& layout, const std::string& key, double angle_deg, Bits& bits) {
  const Field* coarse = find_field(layout, key);
  if (coarse == nullptr) throw std::invalid_argument("position: this kind of message carries none");
  write_angle_deg(*coarse, angle_deg, bits);
  if (const Field* offset = find_field(layout, key + "_offset")) {
    const auto fine_arcsec = static_cast<int>(4 * std::lround(std::abs(angle_deg) * 900));
    const auto coarse_arcsec = static_cast<int>(std::lround(std::abs(*read_angle_deg(*coarse, bits)) * 3600));
    write_offset_arcsec(*offset, fine_arcsec - coarse_arcsec, bits);
  }
}

}  // namespace

Bits encode(const Content& content) {
  Bits bits(kLongBits);
  // These two layouts are selected by a pattern in a field's own bits, so the pattern goes in first.
  // Other protocols write over it.
  if (content.fields.contains("mmsi")) bits.set(43, 46, 0b1111);
  if (content.cancellation) bits.set(67, 85, kCancellationPosition);
  write_fields(layout_of, content.fields, bits);
  if (content.cancellation && !is_cancellation(bits)) {
    throw std::invalid_argument("cancellation: only an ELT(DT) sends one");
  }
  if (content.self_test) bits.set(1, kSyncBits, kSelfTestSync);
  if (content.position) {
    if (!content.position->on_earth()) throw std::invalid_argument("position: outside ±90°, ±180°");
    const Layout layout = layout_of(bits);
    write_coordinate(layout, "latitude", content.position->latitude_deg, bits);
    write_coordinate(layout, "longitude", content.position->longitude_deg, bits);
  }
  bch1().seal(bits);
  if (bits.bit(25)) {
    bch2().seal(bits);
  } else {
    bits.resize(kShortBits);
  }
  return bits;
}

}  // namespace bb::fgb
