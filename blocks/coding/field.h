// Message layouts, as tables of bit fields.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#include "blocks/base/bits.h"
#include "blocks/base/phrase.h"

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
  /// The numbers that the standard allows, beside the default.
  uint64_t least = 0;
  uint64_t most = all_ones(63);

  constexpr Field within(uint64_t low, uint64_t high) const {
    Field field = *this;
    field.least = low;
    field.most = high;
    field.default_raw = std::max(default_raw, low);
    return field;
  }
  bool allows(uint64_t value) const { return value == default_raw || (value >= least && value <= most); }
  int width() const { return last - first + 1; }
  uint64_t raw(const Bits& bits) const { return bits.get(first, last); }
};

/// The names of a flag.
inline constexpr std::string_view kNoYes[] = {N_("no"), N_("yes")};

using Layout = std::vector<Field>;

/// Text for the character codings; for all others the number that the bits spell. A choice may be
/// written by its name too.
using FieldValue = std::variant<int64_t, std::string>;
using FieldValues = std::map<std::string, FieldValue, std::less<>>;

/// A value that cannot be written.
class FieldError : public std::invalid_argument {
 public:
  FieldError(std::string_view key, const std::string& cause)
      : std::invalid_argument(std::string(key) + ": " + cause), key_size_(key.size()) {}

  std::string_view key() const { return {what(), key_size_}; }
  const char* cause() const { return what() + key_size_ + 2; }

 private:
  size_t key_size_;
};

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

/// Whether an encoder writes this field from something other than its given values: the mode, the
/// position or the other bits.
bool is_automatic(std::string_view key);

FieldValue read_field(const Field& field, const Bits& bits);
/// Throws FieldError, with what the field allows.
void write_field(const Field& field, const FieldValue& value, Bits& bits);
/// The fields that lie wholly within `bits`.
std::vector<FieldView> view_fields(const Layout& layout, const Bits& bits);
/// Fixed bits that are wrong, numbers out of range, and choices or characters that are not assigned.
Phrases find_field_faults(const Layout& layout, const Bits& bits);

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
