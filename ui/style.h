// The window's theme, its texts and labels, and the helpers that lay out its controls.
#pragma once

#include <QBoxLayout>
#include <QColor>
#include <QEvent>
#include <QFile>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QWidget>

#include "app/language/translate.h"
#include "app/plots/canvas.h"
#include "hw/input_error.h"
#include "hw/utc.h"

namespace bb::ui {

inline QString text_of(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// A finding, in the window's language.
inline QString finding_of(const Phrase& text) { return text_of(tr(text)); }
inline QString finding_of(const std::exception& error) { return finding_of(phrase_of(error)); }
/// A label from a table.
inline QString label_of(std::string_view text) { return text_of(tr(text)); }

/// A path as the file system takes it.
inline std::string native_path(const QString& path) { return QFile::encodeName(path).toStdString(); }

QString local_time(hw::UtcTime time);

void apply_theme(bool dark);
bool is_dark();
QColor colour_of(plots::Ink ink);
/// The height of so many lines of text, which follows the screen's size.
int ems(double count);

/// Plain text, whatever came from the air or the user, in an ink that follows the theme.
class Label : public QLabel {
 public:
  explicit Label(const char* name = "", double scale = 1, bool bold = false);

  void set(const QString& text, plots::Ink ink = plots::Ink::text);
  /// Shows what went wrong, behind a warning sign.
  void warn(const QString& cause) { set("⚠ " + cause, plots::Ink::alarm); }

 protected:
  void changeEvent(QEvent* event) override;

 private:
  plots::Ink ink_ = plots::Ink::text;
};

/// One that wraps.
Label* paragraph(const QString& text, plots::Ink ink = plots::Ink::text);

/// Marks the button that a page's work goes on with.
QPushButton* emphasised(QPushButton* button);

/// A finger can drag it.
void fill_scroll_area(QScrollArea& area, QWidget* content);
QScrollArea* scrolling(QWidget* content);
/// It is safe within a signal of one of them.
void discard_widgets(QLayout& layout);

/// While a transmitter is armed no dialog opens, as it would put Stop out of reach.
void allow_dialogs(bool allows);
bool may_open_dialog();

/// Adds a caption whose mnemonic leads to the field, and then the field.
void add_labelled(QBoxLayout& row, const QString& caption, QWidget* field, int stretch = 0);

void add_row(QFormLayout& form, const QString& caption, QWidget* field);

template <typename Widget, typename... Arguments>
Widget* named(const char* name, Arguments&&... arguments) {
  auto* widget = new Widget(std::forward<Arguments>(arguments)...);
  widget->setObjectName(name);
  return widget;
}

}  // namespace bb::ui
