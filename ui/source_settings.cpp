#include "ui/source_settings.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QStringList>

#include "app/cli/radio_commands.h"
#include "app/cli/source_options.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

cli::Options options_for(cli::Request& request) {
  cli::Options all = cli::source_options(request);
  for (const cli::Options& more :
       {cli::check_options(request.checking), cli::radio_options(request.watching.radios)})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace

SourceSettings::SourceSettings() {
  const std::pair<const char*, QString> fields[] = {{"expect-id", tr("Hex ID on the label")},
                                                    {"gain", tr("Gain")},
                                                    {"duration", tr("Duration, s")},
                                                    {"record", tr("Record to folder")},
                                                    {"full-scale-dbm", tr("0 dBFS in dBm")},
                                                    {"rate", tr("Sample rate")},
                                                    {"center", tr("Centre")},
                                                    {"format", tr("Format")},
                                                    {"clock-uncertainty-ppm", tr("Clock ± ppm")},
                                                    {"channel", tr("406 MHz channel")}};
  const std::pair<const char*, QString> flags[] = {{"merge", tr("One self-test for each band")},
                                                   {"new", tr("The beacon is new")},
                                                   {"swap-iq", tr("Swap I and Q")}};
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  int place = 0;
  for (const auto& [name, caption] : fields) {
    auto* field = named<QLineEdit>(name);
    field->setAccessibleName(caption);
    grid->addWidget(new QLabel(caption), place / 5, 2 * (place % 5), Qt::AlignRight);
    grid->addWidget(field, place / 5, 2 * (place % 5) + 1);
    ++place;
    connect(field, &QLineEdit::editingFinished, this, [this, field] {
      if (!field->isModified()) return;
      field->setModified(false);
      Q_EMIT changed();
    });
  }
  for (const auto& [name, caption] : flags) {
    auto* box = named<QCheckBox>(name, caption);
    grid->addWidget(box, 2, 2 * (place++ % 5) + 1, 1, 2);
    connect(box, &QCheckBox::clicked, this, &SourceSettings::changed);
  }
  cli::Request unused;
  for (const cli::Option& option : options_for(unused)) {
    if (auto* widget = findChild<QWidget*>(text_of(option.name).mid(2)))
      widget->setToolTip(text_of(option.name + ": " + option.help));
  }
}

void SourceSettings::set(const QString& option, const QString& text) {
  findChild<QLineEdit*>(option)->setText(text);
}

cli::Request SourceSettings::request() const {
  cli::Request request;
  for (const cli::Option& option : options_for(request)) {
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
