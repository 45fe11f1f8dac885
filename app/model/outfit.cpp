#include "app/model/outfit.h"

#include "app/model/named.h"
#include "app/model/parse.h"
#include "hw/text.h"

namespace bb {

Fit Outfit::on(Band band) const {
  return band == Band::ais         ? ais
         : band == Band::homer     ? homer
         : band == Band::homer_243 ? homer_243
                                   : Fit::fitted;
}

std::string_view name_of(Fit fit) {
  switch (fit) {
    case Fit::unknown:
      return "unknown";
    case Fit::absent:
      return "absent";
    case Fit::fitted:
      return "fitted";
  }
  return "";
}

std::string_view name_of(Rules rules) {
  switch (rules) {
    case Rules::cospas_sarsat:
      return "cospas-sarsat";
    case Rules::epirb:
      return "epirb";
    case Rules::radio_tests:
      return "radio-tests";
  }
  return "";
}

Fitted to_fitted(const std::string& list) {
  Fitted fitted;
  if (hw::lower_case(hw::trimmed(list)) == "none") return fitted;
  for (const std::string& item : split(list, ',')) {
    const std::string name = hw::lower_case(hw::trimmed(item));
    bool* flag = name == "ais"     ? &fitted.ais
                 : name == "homer" ? &fitted.homer
                 : name == "243"   ? &fitted.homer_243
                 : name == "gnss"  ? &fitted.gnss
                                   : nullptr;
    if (flag == nullptr)
      throw std::invalid_argument("give any of ais, homer, 243 and gnss, with commas between them; or none");
    *flag = true;
  }
  return fitted;
}

Rules to_rules(const std::string& name) {
  try {
    return enumerator_named<Rules>(hw::lower_case(name));
  } catch (const std::invalid_argument&) {
    throw std::invalid_argument("give cospas-sarsat, epirb or radio-tests");
  }
}

Phrase title_of(Rules rules) {
  return rules == Rules::epirb         ? phrase("Cospas-Sarsat's, and Japan's for EPIRBs with AIS")
         : rules == Rules::radio_tests ? phrase("Cospas-Sarsat's, and Japan's for EPIRBs without AIS")
                                       : phrase("Cospas-Sarsat's");
}

Phrase fitted_text(const Outfit& outfit) {
  const auto those = [&](Fit wanted) {
    Phrases names;
    for (const auto& [fit, name] : {std::pair{outfit.homer, "121.5 MHz"},
                                    {outfit.homer_243, "243 MHz"},
                                    {outfit.ais, "AIS"},
                                    {outfit.gnss, "GNSS"}}) {
      if (fit == wanted) names.push_back(verbatim(name));
    }
    return names;
  };
  return semicolon_list(
      {those(Fit::fitted).empty() ? phrase("406 MHz alone") : comma_list(those(Fit::fitted)),
       those(Fit::unknown).empty() ? Phrase() : phrase("not known: {}", comma_list(those(Fit::unknown)))});
}

}  // namespace bb
