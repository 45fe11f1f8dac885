// The Spectrum page.
#pragma once

#include <QImage>
#include <QPaintEvent>
#include <QWidget>

#include "ui/bench.h"

namespace bb::ui {

/// The spectrum over a waterfall, for each of the last three tunings that were heard.
class SpectrumPage : public QWidget {
  Q_OBJECT

 public:
  explicit SpectrumPage(const Bench& bench);

  size_t panes() const { return panes_.size(); }

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  struct Pane {
    SpectrumRow latest;
    std::vector<float> peaks_db;
    /// The newest row is at the top.
    QImage waterfall;
    long last_row = 0;
  };

  void add(const SpectrumRow& row);

  /// In the order of frequency.
  std::vector<Pane> panes_;
  long rows_ = 0;
};

}  // namespace bb::ui
