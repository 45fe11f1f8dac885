#include "ui/style.h"

#include <QApplication>
#include <QDateTime>
#include <QFont>
#include <QFontMetrics>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QScroller>
#include <QStyleOption>
#include <QToolTip>

namespace bb::ui {
namespace {

constexpr const char* kIsEmphasised = "is-emphasised";
constexpr const char* kForbidsDialogs = "forbids-dialogs";

/// Fusion, with controls that a finger can hit, and with outlines that a dark theme does not swallow.
class InstrumentStyle : public QProxyStyle {
 public:
  InstrumentStyle() : QProxyStyle("Fusion") {}

  int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override {
    if (metric == PM_IndicatorWidth || metric == PM_IndicatorHeight || metric == PM_ScrollBarExtent)
      return ems(1.2);
    if (metric == PM_TabBarTabHSpace) return ems(1.1);
    return QProxyStyle::pixelMetric(metric, option, widget);
  }

  QSize sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& contents,
                         const QWidget* widget) const override {
    const QSize size = QProxyStyle::sizeFromContents(type, option, contents, widget);
    constexpr ContentsType kTouched[] = {CT_PushButton, CT_ToolButton, CT_CheckBox,  CT_ComboBox,
                                         CT_LineEdit,   CT_SpinBox,    CT_TabBarTab, CT_MenuItem};
    return std::ranges::count(kTouched, type) > 0 ? size.expandedTo({ems(1.9), ems(1.9)}) : size;
  }

  /// A spin box's two buttons stand side by side.
  QRect subControlRect(ComplexControl control, const QStyleOptionComplex* option, SubControl part,
                       const QWidget* widget) const override {
    if (control != CC_SpinBox || part == SC_SpinBoxFrame)
      return QProxyStyle::subControlRect(control, option, part, widget);
    const QRect inner = option->rect.adjusted(2, 2, -2, -2);
    const int side = ems(1.7);
    if (part == SC_SpinBoxEditField) return inner.adjusted(0, 0, -2 * side, 0);
    return {inner.right() - (part == SC_SpinBoxUp ? 1 : 2) * side + 1, inner.y(), side, inner.height()};
  }

  void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                          const QWidget* widget) const override {
    if (control != CC_SpinBox) return QProxyStyle::drawComplexControl(control, option, painter, widget);
    painter->save();
    painter->fillRect(option->rect.adjusted(1, 1, -1, -1), option->palette.base());
    QProxyStyle::drawPrimitive(PE_FrameLineEdit, option, painter, widget);
    painter->setPen(option->palette.color(QPalette::ButtonText));
    for (const SubControl part : {SC_SpinBoxDown, SC_SpinBoxUp}) {
      const QRect box = subControlRect(control, option, part, widget).adjusted(1, 0, 0, 0);
      const bool is_down = option->activeSubControls == part && option->state.testFlag(State_Sunken);
      painter->fillRect(box, is_down ? option->palette.highlight() : option->palette.button());
      painter->drawText(box, Qt::AlignCenter, part == SC_SpinBoxUp ? "+" : "−");
    }
    painter->restore();
  }

  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    if (element == PE_PanelButtonCommand && widget != nullptr && option->state.testFlag(State_Enabled) &&
        (option->state.testFlag(State_On) || widget->property(kIsEmphasised).toBool()) &&
        !option->state.testFlag(State_Sunken))
      painter->fillRect(option->rect.adjusted(2, 2, -2, -2), option->palette.highlight());
    if (element != PE_IndicatorCheckBox && element != PE_IndicatorItemViewItemCheck) return;
    painter->save();
    painter->setPen(option->palette.color(QPalette::PlaceholderText));
    painter->setBrush(Qt::NoBrush);
    painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
    painter->restore();
  }

  void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                   const QWidget* widget) const override {
    QProxyStyle::drawControl(element, option, painter, widget);
    if (element == CE_TabBarTabShape && option->state.testFlag(State_Selected))
      painter->fillRect(option->rect.adjusted(1, option->rect.height() - 3, -1, 0),
                        colour_of(plots::ink_of(Band::satellite)));
  }
};

}  // namespace

void apply_theme(bool dark) {
  using plots::Ink;
  const auto ink = [&](Ink which) { return QColor::fromRgb(plots::rgb_of(which, dark)); };
  QApplication::setStyle(new InstrumentStyle);
  QPalette palette(QColor(dark ? "#2A313A" : "#F4F6F8"), QColor(dark ? "#1E242B" : "#EEF1F4"));
  for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText,
                          QPalette::HighlightedText, QPalette::ToolTipText}) {
    palette.setColor(role, ink(Ink::text));
    palette.setColor(QPalette::Disabled, role, QColor(dark ? "#6B7683" : "#98A2AD"));
  }
  palette.setColor(QPalette::Base, ink(Ink::paper));
  palette.setColor(QPalette::ToolTipBase, ink(Ink::paper));
  palette.setColor(QPalette::AlternateBase, QColor(dark ? "#1A1F25" : "#F6F8FA"));
  palette.setColor(QPalette::Highlight, QColor(dark ? "#2B4D73" : "#BBD7F5"));
  palette.setColor(QPalette::PlaceholderText, ink(Ink::faint));
  palette.setColor(QPalette::Mid, ink(Ink::grid));
  QApplication::setPalette(palette);
}

int ems(double count) { return static_cast<int>(count * QFontMetrics(QApplication::font()).height()); }

QString local_time(hw::UtcTime time) {
  return QDateTime::fromSecsSinceEpoch(
             std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count())
      .toString("yyyy-MM-dd HH:mm:ss");
}

bool is_dark() { return QApplication::palette().color(QPalette::Base).lightness() < 128; }

QColor colour_of(plots::Ink ink) { return QColor::fromRgb(plots::rgb_of(ink, is_dark())); }

Label::Label(const char* name, double scale, bool bold) {
  setObjectName(name);
  setTextFormat(Qt::PlainText);
  setTextInteractionFlags(Qt::TextSelectableByMouse);
  QFont scaled = font();
  scaled.setPointSizeF(scaled.pointSizeF() * scale);
  scaled.setBold(bold);
  setFont(scaled);
}

void Label::set(const QString& text, plots::Ink ink) {
  setText(text);
  ink_ = ink;
  if (palette().color(QPalette::WindowText) == colour_of(ink)) return;
  QPalette colours;
  colours.setColor(QPalette::WindowText, colour_of(ink));
  setPalette(colours);
}

void Label::changeEvent(QEvent* event) {
  if (event->type() == QEvent::PaletteChange) set(text(), ink_);
  QLabel::changeEvent(event);
}

Label* paragraph(const QString& text, plots::Ink ink) {
  auto* label = new Label;
  label->setWordWrap(true);
  label->set(text, ink);
  return label;
}

QPushButton* emphasised(QPushButton* button) {
  QFont bold = button->font();
  bold.setBold(true);
  button->setFont(bold);
  button->setProperty(kIsEmphasised, true);
  return button;
}

void fill_scroll_area(QScrollArea& area, QWidget* content) {
  area.setWidget(content);
  area.setWidgetResizable(true);
  area.setFrameShape(QFrame::NoFrame);
  area.setFocusPolicy(Qt::NoFocus);
  QScroller::grabGesture(area.viewport());
}

QScrollArea* scrolling(QWidget* content) {
  auto* area = new QScrollArea;
  fill_scroll_area(*area, content);
  return area;
}

void discard_widgets(QLayout& layout) {
  while (const std::unique_ptr<QLayoutItem> item{layout.takeAt(0)}) {
    item->widget()->hide();
    item->widget()->deleteLater();
  }
}

void allow_dialogs(bool allows) { qApp->setProperty(kForbidsDialogs, !allows); }

bool may_open_dialog() {
  const bool is_forbidden = qApp->property(kForbidsDialogs).toBool();
  if (is_forbidden) QToolTip::showText(QCursor::pos(), QObject::tr("Stop the transmitter first."));
  return !is_forbidden;
}

void add_labelled(QBoxLayout& row, const QString& caption, QWidget* field, int stretch) {
  auto* label = new QLabel(caption);
  label->setBuddy(field);
  field->setAccessibleName(QString(caption).remove('&'));
  row.addWidget(label);
  row.addWidget(field, stretch);
}

void add_row(QFormLayout& form, const QString& caption, QWidget* field) {
  field->setAccessibleName(QString(caption).remove('&'));
  form.addRow(caption, field);
}

}  // namespace bb::ui
