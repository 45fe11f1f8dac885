// The countries of the ITU's maritime identification digits.
#pragma once

#include <string_view>

namespace bb {

/// Whom the ITU gave these maritime identification digits; empty if nobody.
std::string_view country_name(int mid);

}  // namespace bb
