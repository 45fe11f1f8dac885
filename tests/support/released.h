// A copy of what a release stored, as this process's own data folder.
#pragma once

#include "tests/support/files.h"

namespace bb::test {

inline std::string released_path(const std::string& name) { return data_path("released/6eecd5a/" + name); }

/// Gives the path of the history in it.
inline std::string use_released_data(const Folder& folder) {
  namespace fs = std::filesystem;
  for (const auto& entry : fs::recursive_directory_iterator(released_path("data-home"))) {
    const fs::path copy = folder.path("data") / fs::relative(entry.path(), released_path("data-home"));
    if (entry.is_directory()) continue;
    fs::create_directories(copy.parent_path());
    fs::copy_file(entry.path(), copy);
    fs::permissions(copy, fs::perms::owner_write, fs::perm_options::add);
  }
  setenv("XDG_DATA_HOME", folder.path("data").c_str(), 1);
  return folder.path("data/beaconbench/history.sqlite");
}

}  // namespace bb::test
