#include <iostream>

#include "app/cli/cli.h"
#include "flowgraph/preferences.h"

int main(int argc, char** argv) {
  const bb::GnuRadioPreferences preferences;
  std::ios::sync_with_stdio(false);
  // Radios' threads write to standard error, which must not flush another thread's output.
  std::cerr.tie(nullptr);
  return bb::cli::run({argv + 1, argv + argc}, {std::cin, std::cout, std::cerr});
}
