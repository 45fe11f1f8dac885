// Lets GNU Radio start where the user has no home folder, or one that cannot be written.
#pragma once

#include <filesystem>

namespace bb {

/// GNU Radio insists on a folder for its preferences. If it could not make its own, this lends it a temporary
/// one while it lives. Make it before any thread starts, as it sets the environment.
class GnuRadioPreferences {
 public:
  GnuRadioPreferences();
  GnuRadioPreferences(const GnuRadioPreferences&) = delete;
  GnuRadioPreferences& operator=(const GnuRadioPreferences&) = delete;
  ~GnuRadioPreferences();

 private:
  std::filesystem::path lent_;
};

}  // namespace bb
