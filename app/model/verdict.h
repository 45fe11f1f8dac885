// What a check, or a whole test, can come to.
#pragma once

#include <string_view>

namespace bb {

/// From best to worst.
enum class Verdict { pass, not_observed, inconclusive, fail };

/// In JSON and in the history, and so never changed.
constexpr std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::pass:
      return "pass";
    case Verdict::not_observed:
      return "not_observed";
    case Verdict::inconclusive:
      return "inconclusive";
    case Verdict::fail:
      return "fail";
  }
  return "";
}

}  // namespace bb
