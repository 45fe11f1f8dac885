#include "flowgraph/preferences.h"

#include <unistd.h>

#include <cstdlib>

namespace bb {

GnuRadioPreferences::GnuRadioPreferences() {
  constexpr const char* kVariable = "GR_PREFS_PATH";
  if (std::getenv(kVariable) != nullptr) return;
  std::error_code error;
  if (const char* home = std::getenv("HOME"); home != nullptr && *home == '/' && access(home, X_OK) == 0) {
    const std::filesystem::path usual = std::filesystem::path(home) / ".gnuradio/prefs";
    std::filesystem::create_directories(usual, error);
    if (access(usual.c_str(), W_OK) == 0) return;
  }
  std::string name = std::filesystem::temp_directory_path(error) / "beaconbench-gnuradio-XXXXXX";
  if (error || mkdtemp(name.data()) == nullptr) return;
  lent_ = name;
  setenv(kVariable, name.c_str(), 1);
}

GnuRadioPreferences::~GnuRadioPreferences() {
  if (std::error_code ignored; !lent_.empty()) std::filesystem::remove_all(lent_, ignored);
}

}  // namespace bb
