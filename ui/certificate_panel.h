// Shows page one of the present test's report, and prints or saves it.
#pragma once

#include <QPagedPaintDevice>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

class Label;
class Segments;

class CertificatePanel : public QWidget {
  Q_OBJECT

 public:
  explicit CertificatePanel(Bench& bench);

  /// The name's ending chooses the format.
  void save(const QString& path);
  /// Every page, on a printer that has been set up.
  void print_on(QPagedPaintDevice& printer);

 Q_SIGNALS:
  /// The error is empty if all went well.
  void saved(const QString& error);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  class Preview;

  QLayout* build_buttons();
  void refresh();
  void ask_and_save(const QString& ending);
  void ask_and_print();
  void edit_workshop();
  /// Shows the cause of an InputError.
  void guarded(const std::function<void()>& work);

  Bench& bench_;
  Preview* preview_;
  Label* verdict_;
  Label* standing_;
  Segments* paper_;
  Label* status_;
  int previews_ = 0;
};

}  // namespace bb::ui
