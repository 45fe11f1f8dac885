// Apart from the rest of files.h, which the signal library's tests use without the application.
#include <sstream>

#include "app/cli/cli.h"
#include "tests/support/files.h"

namespace bb::test {

Outcome run_cli(const std::vector<std::string>& arguments, const std::string& input) {
  std::istringstream in(input);
  std::ostringstream out;
  std::ostringstream err;
  const int status = cli::run(arguments, {in, out, err});
  return {status, out.str(), err.str()};
}

}  // namespace bb::test
