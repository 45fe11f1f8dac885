#include "ui/verdict_banner.h"

#include <QChar>
#include <QGridLayout>
#include <QStringList>

#include "app/model/beacon_identity.h"
#include "app/model/describe.h"
#include "ui/tables.h"

namespace bb::ui {

VerdictBanner::VerdictBanner(Detail detail)
    : detail_(detail),
      title_(new Label("verdict", 2.5, true)),
      heading_(new Label("heading", 1.5, true)),
      text_(new Label("message")) {
  heading_->setWordWrap(true);
  text_->setWordWrap(true);
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins(9, 0, 0, 0);
  layout->setHorizontalSpacing(24);
  layout->setVerticalSpacing(2);
  layout->addWidget(title_, 0, 0, 2, 1);
  layout->addWidget(heading_, 0, 1);
  layout->addWidget(text_, 1, 1);
  layout->setColumnStretch(1, 1);
}

void VerdictBanner::show_message(const QString& title, const QString& heading, const QString& text,
                                 plots::Ink ink) {
  title_->set(title, ink);
  heading_->set(heading);
  heading_->setVisible(!heading.isEmpty());
  text_->set(text);
}

void VerdictBanner::show_test(const TestRecord& test) {
  const Report& report = *test.report;
  QStringList facts;
  if (const auto& beacon = report.beacon) {
    facts << finding_of(country_text(beacon->country));
    facts << (beacon->mmsi ? tr("MMSI %1").arg(*beacon->mmsi, 9, 10, QChar('0')) : tr("no MMSI"));
    for (const Fact& fact : identity_facts(*beacon))
      facts << finding_of(phrase("{}: {}", fact.label, fact.text));
    facts << finding_of(phrase("{}: {}", phrase("Checksum"), checksum_of(beacon->hex_id)));
    facts << (beacon->position ? text_of(to_string(*beacon->position)) : tr("no position"))
          << finding_of(beacon->protocol);
  }
  if (report.ais_mmsi) facts << tr("AIS %1").arg(*report.ais_mmsi);
  if (!report.station_id.empty()) facts << finding_of(craft::describe_station(report.station_id));
  // The controls above may have been changed since.
  QStringList setting = {finding_of(plan_title(test.plan)),
                         text_of(test.origin).section('/', -1, -1, QString::SectionSkipEmpty).right(60),
                         local_time(test.started)};
  if (!test.timeline.sources.empty())
    setting << tr("clock ± %1 ppm").arg(test.timeline.clock_uncertainty_ppm, 0, 'g', 3);
  QStringList outfit;
  for (const Fact& fact : outfit_facts(report)) outfit << finding_of(phrase("{}: {}", fact.label, fact.text));
  QStringList lines = {facts.join("  ·  ")};
  if (detail_ == kWhole) lines << outfit.join("  ·  ") << setting.join("  ·  ");
  for (const Phrase& note : std::span(report.notes).first(std::min<size_t>(3, report.notes.size())))
    lines << finding_of(note);
  if (report.verdict != Verdict::pass && report.verdict != Verdict::fail)
    lines << tr("Nothing failed, but some checks are still open. Each says what would settle it.");
  lines.removeAll("");
  const Cell verdict = cell_of(report.verdict, true);
  show_message(
      verdict.text,
      !identity_of(report).empty() && (report.beacon || !is_of_epirb(test)) ? text_of(identity_of(report))
      : is_of_epirb(test) && plan_named(test.plan).judges_events() ? tr("No 406 MHz message was read")
                                                                   : finding_of(plan_title(test.plan)),
      lines.join('\n'), *verdict.ink);
}

}  // namespace bb::ui
