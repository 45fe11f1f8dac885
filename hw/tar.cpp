#include "hw/tar.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace bb::hw {
namespace {

constexpr uint64_t kTarBlock = 512;
/// Of a long name, or of a list of attributes.
constexpr uint64_t kLongestExtension = 1U << 16U;

std::string_view until_nul(std::string_view field) { return field.substr(0, field.find('\0')); }

uint64_t number_in(std::string_view field, int base) {
  uint64_t number = 0;
  // GNU tar's form for 8 GiB and more.
  if (field.starts_with('\x80')) {
    for (const char byte : field.substr(1)) number = number << 8U | static_cast<uint8_t>(byte);
    return number;
  }
  field.remove_prefix(std::min(field.size(), field.find_first_not_of(' ')));
  std::from_chars(field.data(), field.data() + field.size(), number, base);
  return number;
}

/// POSIX keeps what a header cannot hold in lines of the form "LENGTH KEY=VALUE".
std::optional<std::string_view> attribute(std::string_view lines, std::string_view key) {
  const size_t at = lines.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  lines.remove_prefix(at + key.size());
  return lines.substr(0, lines.find('\n'));
}

std::string read_bytes(ByteStream& archive, uint64_t first, uint64_t count) {
  std::string bytes(count, '\0');
  archive.seek(first);
  bytes.resize(archive.read(bytes));
  return bytes;
}

}  // namespace

bool is_tar(std::string_view head) { return head.size() >= kTarBlock && head.substr(257, 5) == "ustar"; }

std::vector<TarMember> list_tar(ByteStream& archive) {
  std::vector<TarMember> members;
  std::string attributes;
  uint64_t at = 0;
  for (std::string block; is_tar(block = read_bytes(archive, at, kTarBlock));) {
    const std::string_view header = block;
    const std::string own = std::exchange(attributes, {});
    const auto size = attribute(own, " size=");
    const std::string_view folder = header[262] == '\0' ? until_nul(header.substr(345, 155)) : "";
    const std::string short_name =
        std::string(folder) + (folder.empty() ? "" : "/") + std::string(until_nul(header.substr(0, 100)));
    const TarMember member = {
        std::string(attribute(own, " path=").value_or(short_name)), at + kTarBlock,
        std::min(size ? number_in(*size, 10) : number_in(header.substr(124, 12), 8), uint64_t{1} << 60U)};
    const char kind = header[156];
    if (kind == 'x' || kind == 'L')
      attributes = read_bytes(archive, member.first_byte, std::min(member.bytes, kLongestExtension));
    if (kind == 'L') attributes = " path=" + std::string(until_nul(attributes));
    if (kind == '0' || kind == '\0') members.push_back(member);
    at = member.first_byte + (member.bytes + kTarBlock - 1) / kTarBlock * kTarBlock;
    if (at >= archive.size().value_or(0)) break;
  }
  return members;
}

}  // namespace bb::hw
