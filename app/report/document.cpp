#include "app/report/document.h"

#include <glib.h>

#include "app/language/translate.h"
#include "app/record/certificate.h"
#include "app/report/parts.h"

namespace bb::report {
namespace {

std::string kind_of_report(const TestRecord& test) {
  if (test.campaign) return tr(looked_up(test.campaign->title));
  if (!table_of(test).empty()) return tr(plan_title(test.plan));
  const bool is_epirb = is_of_epirb(test) && may_be_epirb(*test.report);
  if (!is_certified(test)) return is_epirb ? tr("EPIRB test report") : tr("Test report");
  return is_epirb ? tr("EPIRB test certificate") : tr("Beacon test certificate");
}

}  // namespace

Table facts_table(const Lines& facts) {
  Table table{{}, {0.17, 0.83}};
  for (const auto& [label, value] : facts) table.rows.push_back({{{label, plots::Ink::faint}, {value}}});
  return table;
}

std::string valid_utf8(const std::string& text) {
  return std::unique_ptr<char, decltype(&g_free)>(g_utf8_make_valid(text.data(), std::ssize(text)), g_free)
      .get();
}

Document document_of(const TestRecord& test, Workshop workshop) {
  const std::string identity = identity_of(test.report.value());
  const std::string kind = kind_of_report(test);
  const std::string number = certificate_number(test);
  Document document{kind + (number.empty() ? "" : " " + number) + (identity.empty() ? "" : ", " + identity),
                    std::move(workshop), front_page_of(test), annex_of(test)};
  document.front.emplace(document.front.begin(), Text{kind, plots::Ink::text, Text::Size::title});
  return document;
}

}  // namespace bb::report
