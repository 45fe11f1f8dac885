// The radios that the kernel sees on USB, whether or not a driver can open them.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "blocks/base/phrase.h"

namespace bb::hw {

struct PluggedRadio {
  /// As UsbRadio has it.
  std::string_view kind;
  /// The Debian package that holds its driver and its udev rule.
  std::string_view driver_package;
  std::string_view rule_package;
  /// Its file under /dev. Plugging it in again gives it another.
  std::filesystem::path node;
  bool is_permitted = false;

  bool operator==(const PluggedRadio&) const = default;
};

/// It opens no radio, and so is quick and disturbs none. `root` holds sys and dev.
std::vector<PluggedRadio> survey_usb(const std::filesystem::path& root = "/");

/// What to do about one that is plugged in, and that its driver does not list.
Phrase cure_for(const PluggedRadio& radio);

}  // namespace bb::hw
