// The form for a test's paperwork and its annual check list.
#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QScrollArea>

#include "ui/bench.h"

namespace bb::ui {

class Label;
class Segments;

/// It works on the bench's test, and keeps each answer at once.
class PaperworkForm : public QScrollArea {
  Q_OBJECT

 public:
  explicit PaperworkForm(Bench& bench);

  /// Keeps text that is still being typed.
  void keep();

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  struct Row {
    const ChecklistItem* item;
    Label* text;
    Segments* answer;
    /// A note, or else the two parts of an expiry date.
    QWidget* detail = nullptr;
    QLineEdit* note = nullptr;
    QComboBox* year = nullptr;
    QComboBox* month = nullptr;
  };

  QLayout* build_details();
  QLayout* build_list();
  void build_expiry(Row& row);
  void load();
  void show_expiry(const Row& row);
  /// Says beside each item what is wrong with it.
  void mark_items();

  Bench& bench_;
  /// With the changes that have not been kept yet.
  Paperwork paperwork_;
  bool is_changed_ = false;
  std::vector<std::pair<QLineEdit*, std::string Paperwork::*>> details_;
  std::vector<Row> rows_;
};

/// The name that was last typed into the form, with which a new test begins.
std::string last_technician();

}  // namespace bb::ui
