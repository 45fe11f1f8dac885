#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "blocks/common/bits.h"

namespace bb {

enum class Coding {
  number,
  choice,         ///< an index into `names`
  hex,            ///< a number that people write in hexadecimal
  opaque,         ///< bits that the standard gives no meaning
  fixed,          ///< must equal `default_raw`
  parity,         ///< written by the codec
  country,        ///< maritime identification digits
  baudot_right,   ///< six bits a character, right-justified
  baudot_left,    ///< six bits a character, left-justified
  letters,        ///< five bits a letter
  call_sign,      ///< four Baudot characters and three BCD digits (T.001 A2.3)
  latitude,       ///< hemisphere, 7 bits of degrees, then steps of `step_deg`
  longitude,      ///< hemisphere, 8 bits of degrees, then steps of `step_deg`
  offset,         ///< sign, minutes, then 4 bits of 4-second steps
  signed_number,  ///< two's complement
  ais_text,       ///< six-bit ASCII (M.1371 Table 47)
};

/// One row of a message layout. The same row decodes, encodes and labels its bits.
struct Field {
  std::string_view key;
  std::string_view label;
  int first = 0;
  int last = 0;
  Coding coding = Coding::number;
  uint64_t default_raw = 0;
  std::span<const std::string_view> names = {};
  /// Words for a number that has units or special values.
  std::string (*describe)(int64_t value) = nullptr;
  double step_deg = 0;

  int width() const { return last - first + 1; }
  uint64_t raw(const Bits& bits) const { return bits.get(first, last); }
};

using Layout = std::vector<Field>;

/// Text for the character codings; for all others the number that the bits spell.
using FieldValue = std::variant<int64_t, std::string>;
using FieldValues = std::map<std::string, FieldValue, std::less<>>;

/// A field of one message, ready to show.
struct FieldView {
  std::string_view key;
  std::string_view label;
  int first = 0;
  int last = 0;
  std::string bits;
  FieldValue value;
  std::string meaning;
};

inline void extend(Layout& layout, std::span<const Field> rows) {
  layout.insert(layout.end(), rows.begin(), rows.end());
}
const Field* find_field(const Layout& layout, std::string_view key);

FieldValue read_field(const Field& field, const Bits& bits);
/// Throws std::invalid_argument, naming the field and what it allows.
void write_field(const Field& field, const FieldValue& value, Bits& bits);
/// The fields that lie wholly within `bits`.
std::vector<FieldView> view_fields(const Layout& layout, const Bits& bits);
/// Fixed bits that are wrong, and characters that their code does not assign.
std::vector<std::string> find_field_faults(const Layout& layout, const Bits& bits);

/// Writes `values`, and every other field's default. Some fields select the layout of those that
/// follow, so `layout_of` is asked again after each. Throws on a key that the layout lacks.
void write_fields(Layout (*layout_of)(const Bits&), const FieldValues& values, Bits& bits);

/// Signed degrees of a latitude or longitude field; nothing if it is out of range, as defaults are.
std::optional<double> read_angle_deg(const Field& field, const Bits& bits);
/// Rounds to the nearest step.
void write_angle_deg(const Field& field, double angle_deg, Bits& bits);
/// Signed seconds of an offset field; nothing if it is out of range, as its default is.
std::optional<int> read_offset_arcsec(const Field& field, const Bits& bits);
void write_offset_arcsec(const Field& field, int offset_arcsec, Bits& bits);

}  // namespace bb
