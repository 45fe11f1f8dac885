// The widget that shows a verdict.
#pragma once

#include <QWidget>

#include "app/record/test_record.h"
#include "ui/style.h"

namespace bb::ui {

/// The verdict in large type, with the beacon that it is about.
class VerdictBanner : public QWidget {
  Q_OBJECT

 public:
  /// A brief one leaves out what the annual test's other steps show.
  enum Detail { kBrief, kWhole };

  explicit VerdictBanner(Detail detail);

  /// It must have been judged.
  void show_test(const TestRecord& test);
  /// In place of a verdict: what to do, or an error.
  void show_message(const QString& title, const QString& heading, const QString& text,
                    plots::Ink ink = plots::Ink::text);

 private:
  Detail detail_;
  Label* title_;
  Label* heading_;
  Label* text_;
};

}  // namespace bb::ui
