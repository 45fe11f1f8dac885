#include "blocks/coding/field.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "blocks/coding/baudot.h"
#include "blocks/coding/countries.h"

namespace bb {
namespace {

constexpr std::string_view kBcdDigits = "0123456789 ?????";

int fraction_bits(const Field& field) { return field.width() - (field.coding == Coding::latitude ? 8 : 9); }

std::string trimmed(const std::string& text) {
  const size_t first = text.find_first_not_of(' ');
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(' ') - first + 1);
}

std::string read_ais_text(const Field& field, const Bits& bits) {
  std::string text;
  for (int first = field.first; first + 5 <= field.last; first += 6) {
    const uint64_t code = bits.get(first, first + 5);
    text += static_cast<char>(code < 32 ? code + 64 : code);
  }
  // '@' is padding. M.1371 ends the text at the first one, but devices pad with spaces as well.
  text.resize(std::min(text.size(), text.find('@')));
  text.erase(text.find_last_not_of(' ') + 1);
  return text;
}

void write_ais_text(const Field& field, const std::string& text, Bits& bits) {
  bits.set(field.first, field.last, 0);
  int first = field.first;
  for (const char character : text) {
    if (character < ' ' || character > '_')
      throw std::invalid_argument("use capitals, digits and punctuation");
    bits.set(first, first + 5, character & 63);
    first += 6;
  }
}

uint64_t encode_call_sign(const std::string& text) {
  uint64_t raw = baudot_encode(text.substr(0, 4), 6);
  for (const char digit : text.substr(4)) {
    const size_t code = kBcdDigits.find(digit);
    if (code > 10) throw std::invalid_argument("only the first four characters may be letters");
    raw = raw << 4U | code;
  }
  return raw;
}

/// How many characters the field holds; 0 if it holds a number.
int capacity(const Field& field) {
  switch (field.coding) {
    case Coding::baudot_right:
    case Coding::baudot_left:
    case Coding::ais_text:
      return field.width() / 6;
    case Coding::letters:
      return field.width() / 5;
    case Coding::call_sign:
      return 7;
    default:
      return 0;
  }
}

bool is_spare(const Field& field, uint64_t choice) {
  return choice >= field.names.size() || field.names[choice].empty();
}

void write_choice(const Field& field, const std::string& name, Bits& bits) {
  const auto same_letter = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  std::vector<std::string> allowed;
  for (uint64_t choice = 0; choice < field.names.size(); ++choice) {
    if (is_spare(field, choice)) continue;
    if (std::ranges::equal(name, field.names[choice], same_letter))
      return bits.set(field.first, field.last, choice);
    allowed.push_back(fmt::format("{} or \"{}\"", choice, field.names[choice]));
  }
  throw std::invalid_argument(fmt::format("give one of {}", fmt::join(allowed, "; ")));
}

void write_text(const Field& field, std::string text, Bits& bits) {
  if (field.coding == Coding::choice) return write_choice(field, text, bits);
  const int size = capacity(field);
  if (size == 0 && field.coding != Coding::ais_text) throw std::invalid_argument("give a number");
  if (std::ssize(text) > size) throw std::invalid_argument(fmt::format("at most {} characters fit", size));
  if (field.coding == Coding::ais_text) return write_ais_text(field, text, bits);
  text.insert(field.coding == Coding::baudot_right ? 0 : text.size(), size - text.size(), ' ');
  bits.set(field.first, field.last,
           field.coding == Coding::call_sign ? encode_call_sign(text)
                                             : baudot_encode(text, field.coding == Coding::letters ? 5 : 6));
}

void write_number(const Field& field, int64_t number, Bits& bits) {
  if (capacity(field) != 0) throw std::invalid_argument("give text");
  const int width = std::min(field.width(), 63);
  const bool is_signed = field.coding == Coding::signed_number;
  const int64_t least = is_signed ? -(int64_t{1} << (width - 1)) : static_cast<int64_t>(field.least);
  const auto most = static_cast<int64_t>(std::min(field.most, all_ones(is_signed ? width - 1 : width)));
  if ((number < least || number > most) && number != static_cast<int64_t>(field.default_raw)) {
    throw std::invalid_argument(fmt::format("{} is outside {} to {}", number, least, most));
  }
  bits.set(field.first, field.last, static_cast<uint64_t>(number));
}

std::string describe_angle(const Field& field, const Bits& bits) {
  if (const auto angle_deg = read_angle_deg(field, bits)) {
    const char* hemispheres = field.coding == Coding::latitude ? "NS" : "EW";
    return fmt::format("{:.5f} {}", std::abs(*angle_deg), hemispheres[bits.bit(field.first) ? 1 : 0]);
  }
  if (field.raw(bits) == field.default_raw) return N_("default: no position");
  return field.describe != nullptr ? field.describe(static_cast<int64_t>(field.raw(bits)))
                                   : N_("out of range");
}

std::string describe_offset(const Field& field, const Bits& bits) {
  const auto arcsec = read_offset_arcsec(field, bits);
  if (!arcsec) return field.raw(bits) == field.default_raw ? N_("default: no offset") : N_("out of range");
  return fmt::format("{}{} min {} s", *arcsec < 0 ? '-' : '+', std::abs(*arcsec) / 60,
                     std::abs(*arcsec) % 60);
}

std::string meaning(const Field& field, const FieldValue& value, const Bits& bits) {
  if (const auto* text = std::get_if<std::string>(&value)) return text->empty() ? N_("none") : *text;
  const int64_t number = std::get<int64_t>(value);
  switch (field.coding) {
    case Coding::choice:
      return std::string(is_spare(field, number) ? N_("spare") : field.names[number]);
    case Coding::hex:
    case Coding::opaque:
    case Coding::parity:
      if (field.width() > 63) return "0x" + bits.slice(field.first, field.last).hex();
      return fmt::format("{}{:0{}X}", field.coding == Coding::hex ? "" : "0x", number,
                         (field.width() + 3) / 4);
    case Coding::fixed:
      return field.raw(bits) == field.default_raw
                 ? N_("as specified")
                 : fmt::format("should be {:0{}b}", field.default_raw, field.width());
    case Coding::country: {
      const std::string_view name = country_name(static_cast<int>(number));
      return fmt::format("{} {}", number, name.empty() ? "(not allocated)" : name);
    }
    case Coding::latitude:
    case Coding::longitude:
      return describe_angle(field, bits);
    case Coding::offset:
      return describe_offset(field, bits);
    default:
      return field.describe != nullptr ? field.describe(number) : std::to_string(number);
  }
}

}  // namespace

const Field* find_field(const Layout& layout, std::string_view key) {
  const auto found = std::ranges::find(layout, key, &Field::key);
  return found == layout.end() ? nullptr : &*found;
}

bool is_automatic(std::string_view key) {
  return key.ends_with("_sync") || key.starts_with("bch") || key.starts_with("latitude") ||
         key.starts_with("longitude");
}

FieldValue read_field(const Field& field, const Bits& bits) {
  const uint64_t raw = field.raw(bits);
  switch (field.coding) {
    case Coding::baudot_right:
    case Coding::baudot_left:
      return trimmed(baudot_decode(raw, capacity(field), 6));
    case Coding::letters:
      return trimmed(baudot_decode(raw, capacity(field), 5));
    case Coding::call_sign:
      return trimmed(baudot_decode(raw >> 12U, 4, 6) + kBcdDigits[raw >> 8U & 15U] +
                     kBcdDigits[raw >> 4U & 15U] + kBcdDigits[raw & 15U]);
    case Coding::ais_text:
      return read_ais_text(field, bits);
    case Coding::signed_number:
      return static_cast<int64_t>(bits.bit(field.first) ? raw | ~all_ones(field.width()) : raw);
    default:
      return static_cast<int64_t>(raw & all_ones(63));
  }
}

void write_field(const Field& field, const FieldValue& value, Bits& bits) {
  try {
    if (const auto* text = std::get_if<std::string>(&value)) {
      write_text(field, *text, bits);
    } else {
      write_number(field, std::get<int64_t>(value), bits);
    }
  } catch (const std::invalid_argument& error) {
    throw FieldError(field.key, error.what());
  }
}

std::vector<FieldView> view_fields(const Layout& layout, const Bits& bits) {
  std::vector<FieldView> views;
  views.reserve(layout.size());
  for (const Field& field : layout) {
    if (field.last > bits.size()) continue;
    FieldValue value = read_field(field, bits);
    std::string words = meaning(field, value, bits);
    views.push_back({field.key, field.label, field.first, field.last, bits.binary(field.first, field.last),
                     std::move(value), std::move(words)});
  }
  return views;
}

Phrases find_field_faults(const Layout& layout, const Bits& bits) {
  Phrases faults;
  for (const Field& field : layout) {
    if (field.coding == Coding::fixed && field.raw(bits) != field.default_raw) {
      faults.push_back(phrase("bits {} to {} should be {}", field.first, field.last,
                              fmt::format("{:0{}b}", field.default_raw, field.width())));
    }
    if ((field.coding == Coding::choice && is_spare(field, field.raw(bits))) ||
        (field.coding == Coding::number && !field.allows(field.raw(bits)))) {
      faults.push_back(phrase("bits {} to {} ({}) hold {}, which is not assigned", field.first, field.last,
                              looked_up(field.label), field.raw(bits)));
    }
    if (capacity(field) != 0 &&
        std::get<std::string>(read_field(field, bits)).find('?') != std::string::npos) {
      faults.push_back(phrase("bits {} to {} hold an unassigned character", field.first, field.last));
    }
  }
  return faults;
}

void write_fields(Layout (*layout_of)(const Bits&), const FieldValues& values, Bits& bits) {
  Layout layout = layout_of(bits);
  for (size_t row = 0; row < layout.size(); ++row) {
    const Field field = layout[row];
    if (const auto given = values.find(field.key); given != values.end()) {
      write_field(field, given->second, bits);
    } else if (capacity(field) != 0 && field.default_raw == 0) {
      write_field(field, "", bits);
    } else {
      bits.set(field.first, field.last, field.default_raw);
    }
    layout = layout_of(bits);
  }
  for (const auto& [key, value] : values) {
    if (find_field(layout, key) != nullptr) continue;
    std::vector<std::string_view> keys;
    for (const Field& field : layout) {
      if (field.coding != Coding::fixed && !is_automatic(field.key)) keys.push_back(field.key);
    }
    throw FieldError(key,
                     fmt::format("this kind of message has no such field; it has {}", fmt::join(keys, ", ")));
  }
}

std::optional<double> read_angle_deg(const Field& field, const Bits& bits) {
  const int split = field.last - fraction_bits(field);
  const double fraction = static_cast<double>(bits.get(split + 1, field.last)) * field.step_deg;
  const double angle_deg = static_cast<double>(bits.get(field.first + 1, split)) + fraction;
  if (fraction > 1 - field.step_deg / 2 || angle_deg > (field.coding == Coding::latitude ? 90 : 180)) {
    return std::nullopt;
  }
  return bits.bit(field.first) ? -angle_deg : angle_deg;
}

void write_angle_deg(const Field& field, double angle_deg, Bits& bits) {
  const int split = field.last - fraction_bits(field);
  const int64_t per_degree = std::llround(1 / field.step_deg);
  const int64_t steps = std::llround(std::abs(angle_deg) * static_cast<double>(per_degree));
  bits.set(field.first, field.first, angle_deg < 0 ? 1 : 0);
  bits.set(field.first + 1, split, steps / per_degree);
  bits.set(split + 1, field.last, steps % per_degree);
}

std::optional<int> read_offset_arcsec(const Field& field, const Bits& bits) {
  const auto minutes = static_cast<int>(bits.get(field.first + 1, field.last - 4));
  const auto seconds = static_cast<int>(4 * bits.get(field.last - 3, field.last));
  if (seconds > 56 || minutes > 30) return std::nullopt;
  return (bits.bit(field.first) ? 1 : -1) * (60 * minutes + seconds);
}

void write_offset_arcsec(const Field& field, int offset_arcsec, Bits& bits) {
  // A zero offset has the plus sign (T.001 A3.3.1).
  bits.set(field.first, field.first, offset_arcsec >= 0 ? 1 : 0);
  bits.set(field.first + 1, field.last - 4, std::abs(offset_arcsec) / 60);
  bits.set(field.last - 3, field.last, std::abs(offset_arcsec) % 60 / 4);
}

}  // namespace bb
