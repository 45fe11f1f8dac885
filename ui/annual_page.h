// The first page: the annual test, as steps.
#pragma once

#include <QPushButton>
#include <QStackedWidget>

#include "app/bench/demo.h"
#include "ui/bench.h"

namespace bb::ui {

class CouplingStep;
class Label;
class LabelStep;
class ResultsView;
class Segments;
class SourceSettings;
class VerdictBanner;

/// Leads from plugging in the radio to printing the certificate.
class AnnualPage : public QWidget {
  Q_OBJECT

 public:
  /// Those of the settings that are about the radio hold here too, so that a remedy has its effect.
  AnnualPage(Bench& bench, SourceSettings& settings);

  ResultsView& results() { return *results_; }

 Q_SIGNALS:
  void radio_chosen(const QString& devices);

 private:
  enum Step {
    kRadioStep,
    kCouplingStep,
    kLabelStep,
    kSelfTestStep,
    kVerdictStep,
    kChecklistStep,
    kCertificateStep
  };

  void build_first_steps();
  QWidget* build_self_test();
  QWidget* build_verdict();
  void connect_bench();
  void take_radio(const RadioFinder::Radio& radio);
  void start();
  void show_end(const Phrase& error);
  void go_on();
  void go_to(Step step);
  Step step() const { return static_cast<Step>(pages_->currentIndex()); }
  /// Whether the bench's test is the one that this page started.
  bool is_own() const { return own_test_ == bench_.test_count(); }
  Step furthest_step() const;
  void enable_controls();
  QString footnote() const;

  Bench& bench_;
  SourceSettings& settings_;
  Segments* steps_;
  QStackedWidget* pages_;
  QPushButton* back_;
  QPushButton* again_;
  QPushButton* next_;
  Label* footnote_;
  CouplingStep* coupling_;
  LabelStep* label_;
  Label* instruction_;
  Label* prompt_;
  Label* caution_;
  VerdictBanner* banner_;
  ResultsView* results_;
  /// With no device for a practice.
  std::optional<RadioFinder::Radio> radio_;
  std::optional<bool> is_cabled_;
  std::unique_ptr<StagedBeacon> practice_;
  int own_test_ = -1;
  double prompted_s_ = 0;
  bool has_settings_ = false;
};

}  // namespace bb::ui
