// What a check, or a whole test, can come to.
#pragma once

#include <string_view>

namespace bb {

/// From best to worst. A whole test is never `not_applicable`.
enum class Verdict { not_applicable, pass, not_observed, inconclusive, fail };

/// In JSON and in the history, and so never changed.
constexpr std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::not_applicable:
      return "not_applicable";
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
