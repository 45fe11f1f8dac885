#include "ui/radio_step.h"

#include <QPushButton>

#include "ui/radio_box.h"
#include "ui/style.h"

namespace bb::ui {

RadioStep::RadioStep(RadioFinder& finder)
    : heading_(new Label("radio-heading", 1.7, true)), found_(new QVBoxLayout), cures_(paragraph("")) {
  cures_->setObjectName("cures");
  auto* again = named<QPushButton>("look-again", tr("Look again"));
  auto* other = new QPushButton(tr("Another radio, or several…"));
  auto* practice = named<QPushButton>("practise", tr("Practise without a radio"));
  auto* row = new QHBoxLayout;
  for (QPushButton* button : {again, other}) row->addWidget(button);
  row->addStretch();
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(heading_);
  layout->addWidget(
      paragraph(tr("A HackRF, an RTL-SDR dongle or a USRP shows here a moment after it is plugged into USB. "
                   "It needs no calibration for an annual test.")));
  layout->addLayout(found_);
  layout->addWidget(cures_);
  layout->addLayout(row);
  layout->addSpacing(3 * fontMetrics().height());
  layout->addWidget(
      paragraph(tr("With no radio at hand, you can go through every step with a virtual HackRF and a beacon "
                   "without AIS that is made in software. A practice is not kept in the history."),
                plots::Ink::faint));
  layout->addWidget(practice, 0, Qt::AlignLeft);
  layout->addStretch();
  show_radios(finder);
  connect(&finder, &RadioFinder::changed, this, [this, &finder] { show_radios(finder); });
  connect(again, &QPushButton::clicked, &finder, &RadioFinder::look_again);
  connect(practice, &QPushButton::clicked, this, &RadioStep::practice_chosen);
  connect(other, &QPushButton::clicked, this, [this] {
    if (const QString devices = ask_for_radios(this); !devices_in(devices).empty())
      Q_EMIT chosen({devices, devices});
  });
}

void RadioStep::show_radios(const RadioFinder& finder) {
  heading_->set(finder.radios().empty() ? tr("Plug in the radio") : tr("Choose the radio"));
  cures_->set(finder.cures().isEmpty() ? "" : "⚠ " + finder.cures().join("\n⚠ "), plots::Ink::doubt);
  discard_widgets(*found_);
  for (const RadioFinder::Radio& radio : finder.radios()) {
    auto* button =
        emphasised(named<QPushButton>("use-radio", tr("Use %1").arg(QString(radio.name).replace('&', "&&"))));
    button->setMinimumSize(QSize(24, 3) * fontMetrics().height());
    found_->addWidget(button, 0, Qt::AlignLeft);
    connect(button, &QPushButton::clicked, this, [this, radio] { Q_EMIT chosen(radio); });
  }
}

}  // namespace bb::ui
