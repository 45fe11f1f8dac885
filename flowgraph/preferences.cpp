#include "flowgraph/preferences.h"

#include <unistd.h>

#include <cstdlib>

namespace bb {

GnuRadioPreferences::GnuRadioPreferences() {
  std::error_code error;
  const char* home = std::getenv("HOME");
  const bool has_home = home != nullptr && *home == '/';
  if (has_home && access(home, X_OK) == 0) {
    const std::filesystem::path usual = std::filesystem::path(home) / ".gnuradio/prefs";
    std::filesystem::create_directories(usual, error);
    if (access(usual.c_str(), W_OK) == 0) return;
  }
  std::string name = std::filesystem::temp_directory_path(error) / "beaconbench-gnuradio-XXXXXX";
  if (error || mkdtemp(name.data()) == nullptr) return;
  lent_ = name;
  // It looks at APPDATA only without HOME. The user's own files stay where they were.
  if (has_home) {
    const std::string folder = home;
    setenv("XDG_DATA_HOME", (folder + "/.local/share").c_str(), 0);
    setenv("XDG_CONFIG_HOME", (folder + "/.config").c_str(), 0);
  }
  unsetenv("HOME");
  setenv("APPDATA", name.c_str(), 1);
  setenv("GR_PREFS_PATH", name.c_str(), 0);
}

GnuRadioPreferences::~GnuRadioPreferences() {
  if (std::error_code ignored; !lent_.empty()) std::filesystem::remove_all(lent_, ignored);
}

}  // namespace bb
