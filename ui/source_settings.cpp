#include "ui/source_settings.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QScopeGuard>
#include <QVBoxLayout>

#include "app/cli/radio_commands.h"
#include "app/cli/source_options.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

using Captions = std::vector<std::pair<const char*, QString>>;

cli::Options options_for(cli::Request& request, bool sends) {
  cli::Options all = cli::source_options(request);
  for (const cli::Options& more :
       {cli::check_options(request.checking), cli::radio_options(request.watching.radios),
        sends ? cli::transmitter_options(request) : cli::Options{}})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

QWidget* make_grid(const Captions& fields, const Captions& flags) {
  constexpr int kColumns = 5;
  auto* widget = new QWidget;
  auto* grid = new QGridLayout(widget);
  grid->setContentsMargins(0, 0, 0, 0);
  int place = 0;
  for (const auto& [name, caption] : fields) {
    auto* field = named<QLineEdit>(name);
    field->setAccessibleName(caption);
    grid->addWidget(new QLabel(caption), place / kColumns, 2 * (place % kColumns), Qt::AlignRight);
    grid->addWidget(field, place / kColumns, 2 * (place % kColumns) + 1);
    ++place;
  }
  auto* row = new QHBoxLayout;
  for (const auto& [name, caption] : flags) row->addWidget(named<QCheckBox>(name, caption));
  grid->addLayout(row, place / kColumns, 2 * (place % kColumns), 1, -1);
  return widget;
}

}  // namespace

SourceSettings::SourceSettings()
    : sending_(make_grid(
          {{"transmitter", tr("Transmitter")},
           {"transmitter-gain", tr("Its gain")},
           {"observe", tr("Observe first, s")},
           {"unit-nmea", tr("Unit's NMEA port")},
           {"output-dbm", tr("Full scale at the unit, dBm")},
           {"packets", tr("Packets")},
           {"case", tr("Cases")}},
          {{"shielded",
            tr("Step 1: the transmitter is on a cable or in a shielded chamber. Start is step 2.")}})) {
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(make_grid({{"expect-id", tr("Hex ID on the label")},
                               {"gain", tr("Gain")},
                               {"duration", tr("Duration, s")},
                               {"record", tr("Record to folder")},
                               {"full-scale-dbm", tr("0 dBFS in dBm")},
                               {"rate", tr("Sample rate")},
                               {"center", tr("Centre")},
                               {"format", tr("Format")},
                               {"clock-uncertainty-ppm", tr("Clock ± ppm")},
                               {"channel", tr("Channel on the label")},
                               {"expect-mmsi", tr("MMSI on the label")},
                               {"switch-on", tr("Switched on at, s")},
                               {"udp", tr("AIS to a plotter at")}},
                              {{"merge", tr("One self-test for each band")},
                               {"new", tr("The beacon is new")},
                               {"swap-iq", tr("Swap I and Q")}}));
  layout->addWidget(sending_);
  sending_->hide();
  auto* shielded = findChild<QCheckBox*>("shielded");
  for (auto* field : findChildren<QLineEdit*>()) {
    connect(field, &QLineEdit::textChanged, shielded, [shielded] { shielded->setChecked(false); });
    connect(field, &QLineEdit::editingFinished, this, [this, field] {
      if (!field->isModified()) return;
      field->setModified(false);
      used_.erase(field->objectName());
      Q_EMIT changed();
    });
  }
  for (auto* box : findChildren<QCheckBox*>()) {
    if (box != shielded) connect(box, &QCheckBox::clicked, this, &SourceSettings::changed);
  }
  cli::Request unused;
  for (const cli::Option& option : options_for(unused, true)) {
    if (auto* widget = findChild<QWidget*>(text_of(option.name).mid(2)))
      widget->setToolTip(text_of(option.name + ": " + option.help));
  }
}

void SourceSettings::set(const QString& option, const QString& text) {
  findChild<QLineEdit*>(option)->setText(text);
}

void SourceSettings::fit_plan(const std::string& plan) {
  findChild<QCheckBox*>("shielded")->setChecked(false);
  sending_->setVisible(plan == "class-b" || plan == kPacketPlan);
}

cli::Request SourceSettings::take_request(const QString& source) {
  for (const char* name :
       {"clock-uncertainty-ppm", "full-scale-dbm", "rate", "center", "format", "switch-on"}) {
    auto* field = findChild<QLineEdit*>(name);
    if (source != source_ && used_[name] == field->text()) field->clear();
    used_[name] = field->text();
  }
  source_ = source;
  cli::Request request;
  const auto forget = qScopeGuard([this] { findChild<QCheckBox*>("shielded")->setChecked(false); });
  for (const cli::Option& option : options_for(request, !sending_->isHidden())) {
    const QString name = text_of(option.name).mid(2);
    const auto* field = findChild<QLineEdit*>(name);
    if (const auto* box = findChild<QCheckBox*>(name); box != nullptr && box->isChecked()) option.take("");
    if (field == nullptr || field->text().trimmed().isEmpty()) continue;
    try {
      for (const QString& text : option.repeats ? field->text().split(' ', Qt::SkipEmptyParts)
                                                : QStringList{field->text().trimmed()})
        option.take(text.toStdString());
    } catch (const std::invalid_argument& error) {
      throw InputError(field->accessibleName().toStdString() + " (" + option.name + ")", error.what());
    }
  }
  return request;
}

}  // namespace bb::ui
