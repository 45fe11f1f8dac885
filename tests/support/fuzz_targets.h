// The parsers that are fuzzed.
#pragma once

#include <map>
#include <string>

namespace bb::test {

/// Each takes any bytes through a parser and all that uses its result. Only the parser's own refusal is
/// caught; anything else that is thrown is a fault.
const std::map<std::string, void (*)(const std::string&)>& fuzz_targets();

}  // namespace bb::test
