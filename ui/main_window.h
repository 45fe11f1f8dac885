#pragma once

#include <QComboBox>
#include <QMainWindow>
#include <QProgressBar>
#include <QTimer>

#include "app/reading.h"

namespace bb::ui {

class CheckTable;
class DetailPanel;
class EventList;
class SourceSettings;
class TimelineView;
class VerdictBanner;

class MainWindow : public QMainWindow {
  Q_OBJECT

 public:
  MainWindow();

  void open_files(const QStringList& paths);
  void open_demo(Generation generation);
  SourceSettings& settings() { return *settings_; }

 Q_SIGNALS:
  /// The sources have been read and shown; `error` is empty if all went well.
  void finished(const QString& error);

 protected:
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  void build_toolbar();
  void build_panels();
  void start(const QString& title, std::function<Sources()> open, const ListenOptions& options);
  void poll();
  void show_timeline(Timeline timeline);
  void show_error(const QString& error);
  void judge();

  Timeline timeline_;
  std::unique_ptr<Reading> reading_;
  QStringList paths_;
  QTimer poller_;

  SourceSettings* settings_;
  VerdictBanner* banner_;
  TimelineView* lanes_;
  EventList* events_;
  CheckTable* checks_;
  DetailPanel* detail_;
  QComboBox* plan_;
  QProgressBar* progress_;
  QAction* stop_ = nullptr;
};

}  // namespace bb::ui
