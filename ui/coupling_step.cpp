#include "ui/coupling_step.h"

#include <QGroupBox>
#include <QLineEdit>
#include <QPainter>
#include <QPushButton>
#include <QSettings>

#include "ui/number_box.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

/// The most that T.001 2.3.2 allows.
constexpr double kStrongestBeaconDbm = 39;
/// Free space takes 34 dB over 3 m at 406 MHz, and two whips give back 4.
constexpr double kAirLossDb = 30;
constexpr double kInputMarginDb = 6;

class CouplingDrawing : public QWidget {
 public:
  CouplingDrawing(bool is_cabled, const NumberBox& attenuation)
      : is_cabled_(is_cabled), attenuation_(attenuation) {
    setMinimumHeight(6 * fontMetrics().height());
    setMaximumHeight(16 * fontMetrics().height());
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleName(CouplingStep::tr("Drawing of the beacon, the attenuator and the radio"));
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    // It is drawn in a box of 440 by 150.
    const double scale = std::min(width() / 440.0, height() / 150.0);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate((width() - 440 * scale) / 2, (height() - 150 * scale) / 2);
    painter.scale(scale, scale);
    QFont small = font();
    small.setPixelSize(13);
    painter.setFont(small);
    const QPen ink(colour_of(plots::Ink::text), 2);
    const QPen signal(colour_of(plots::Ink::satellite), 2.5);
    const auto caption = [&](double x, const QString& text) {
      painter.drawText(QRectF(x - 60, 128, 120, 20), Qt::AlignCenter, text);
    };
    painter.setPen(signal);
    painter.drawLine(305, 106, 350, 106);
    if (is_cabled_) {
      painter.drawPolyline(QPolygon({{45, 52}, {45, 28}, {150, 28}, {150, 106}, {235, 106}}));
    } else {
      painter.drawPolyline(QPolygon({{205, 30}, {205, 106}, {235, 106}}));
      painter.drawLine(45, 52, 45, 4);
      for (const int radius : {20, 36, 52})
        painter.drawArc(45 - radius, 30 - radius, 2 * radius, 2 * radius, -28 * 16, 56 * 16);
      painter.setPen(QPen(colour_of(plots::Ink::faint), 1, Qt::DashLine));
      painter.drawLine(76, 92, 198, 92);
      painter.setPen(ink);
      painter.drawText(QRectF(76, 70, 122, 20), Qt::AlignCenter, CouplingStep::tr("3 m or more"));
    }
    painter.setPen(ink);
    painter.setBrush(colour_of(plots::Ink::ais));
    painter.drawRoundedRect(QRectF(24, 52, 42, 72), 12, 12);
    painter.setBrush(colour_of(plots::Ink::paper));
    painter.drawEllipse(QPointF(45, 76), 7, 7);
    painter.drawRect(QRectF(235, 93, 70, 26));
    painter.drawRoundedRect(QRectF(350, 86, 78, 38), 4, 4);
    painter.drawText(QRectF(235, 93, 70, 26), Qt::AlignCenter, attenuation_.text());
    painter.drawText(QRectF(350, 86, 78, 38), Qt::AlignCenter, "USB");
    caption(45, CouplingStep::tr("Beacon"));
    caption(270, CouplingStep::tr("Attenuator"));
    caption(389, CouplingStep::tr("Radio"));
  }

 private:
  bool is_cabled_;
  const NumberBox& attenuation_;
};

}  // namespace

CouplingStep::CouplingStep() {
  auto* heading = new Label("", 1.7, true);
  heading->set(tr("How does the signal reach the radio?"));
  auto* ways = new QHBoxLayout;
  for (const bool is_cabled : {false, true}) ways->addWidget(build_way(is_cabled), 1);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(heading);
  layout->addLayout(ways, 1);
}

void CouplingStep::set_most_input(double level_dbm) {
  most_input_dbm_ = level_dbm;
  Q_EMIT radio_changed();
}

QWidget* CouplingStep::build_way(bool is_cabled) {
  const QString name = is_cabled ? "cable" : "air";
  const QString key = "attenuation-" + name;
  auto* attenuation = new NumberBox({0, 120, "dB", 0, is_cabled ? 60.0 : 40.0});
  attenuation->setObjectName(key);
  attenuation->set_number(QSettings().value(key, attenuation->value()).toDouble());
  auto* drawing = new CouplingDrawing(is_cabled, *attenuation);
  Label* level = paragraph("");
  level->setObjectName("input-" + name);
  auto* use = emphasised(new QPushButton(is_cabled ? tr("It is on a cable") : tr("It is over the air")));
  use->setObjectName("use-" + name);
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("Attenuator"), attenuation);
  row->addWidget(use, 1);
  auto* box = new QGroupBox;
  auto* layout = new QVBoxLayout(box);
  layout->addWidget(drawing, 10);
  layout->addWidget(paragraph(
      is_cabled ? tr("For a beacon whose antenna comes off. The attenuator nearest the beacon must be rated "
                     "for 10 W. Never connect a beacon straight to the radio.")
                : tr("The usual way. Put an antenna and the attenuator on the radio, and stand the beacon "
                     "at least 3 m away. Run only its self-test: never switch it on.")));
  layout->addWidget(level);
  layout->addLayout(row);
  layout->addStretch(1);
  const auto show_level = [=, this] {
    const double level_dbm = kStrongestBeaconDbm - (is_cabled ? 0 : kAirLossDb) - *attenuation->number();
    const double lacking_db = level_dbm + kInputMarginDb - most_input_dbm_;
    level->set(lacking_db > 0
                   ? tr("✗ That could destroy the radio. Add at least %1 dB.").arg(std::ceil(lacking_db))
                   : tr("✓ Up to about %1 dBm reaches the radio, which can take %2 dBm.")
                         .arg(level_dbm)
                         .arg(most_input_dbm_),
               lacking_db > 0 ? plots::Ink::alarm : plots::Ink::good);
    use->setEnabled(lacking_db <= 0);
    drawing->update();
  };
  connect(attenuation->findChild<QLineEdit*>(), &QLineEdit::textChanged, this, show_level);
  connect(attenuation, &NumberBox::valueChanged, this, show_level);
  connect(this, &CouplingStep::radio_changed, this, show_level);
  connect(use, &QPushButton::clicked, this, [=, this] {
    QSettings().setValue(key, *attenuation->number());
    Q_EMIT chosen(is_cabled);
  });
  return box;
}

}  // namespace bb::ui
