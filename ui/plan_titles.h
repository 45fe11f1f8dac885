#pragma once

#include <QCoreApplication>

#include "app/worksheets/worksheet.h"
#include "ui/style.h"

namespace bb::ui {

/// In the order of the list.
inline std::vector<std::pair<std::string, QString>> plan_titles() {
  const auto tr = [](const char* text) { return QCoreApplication::translate("bb", text); };
  return {{"self-test", tr("Self-test")},
          {"quick", tr("Quick check")},
          {"gnss-self-test", tr("GNSS self-test")},
          {"performance", tr("Performance, 17 min")},
          {"active", tr("Active interleave, 16 min")},
          {"spurious", tr("Spurious emissions")},
          {"gnss-scenario", tr("One GNSS scenario")},
          {"homer", tr("Homer on 121.5 or 243 MHz")},
          {"sart", tr("AIS-SART or man overboard")},
          {"class-b", tr("Class B AIS")},
          {"packet-error", tr("Class B receiver")},
          {"small-craft", tr("Small-craft call")}};
}

inline QString plan_title(const std::string& plan) {
  for (const auto& [name, title] : plan_titles()) {
    if (name == plan) return title;
  }
  for (const WorksheetKind& kind : worksheet_kinds()) {
    if (kind.name == plan) return text_of(kind.title);
  }
  return text_of(plan);
}

}  // namespace bb::ui
