#include <iostream>

#include "app/cli/cli.h"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  return bb::cli::run({argv + 1, argv + argc}, {std::cin, std::cout, std::cerr});
}
