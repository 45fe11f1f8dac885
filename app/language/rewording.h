// What the window and the reports say in place of a finding's words for the command line.
#pragma once

#include <string>

namespace bb {

/// The same pattern, with the same placeholders, but with no command or option syntax in it. It works on the
/// text, and so on the findings of stored tests too.
std::string reworded(std::string pattern);

}  // namespace bb
