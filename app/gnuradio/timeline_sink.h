// The part that the judge and the collision detector share: it makes a timeline of receivers' findings.
#pragma once

#include "app/receive/listen.h"
#include "blocks/gr/findings.h"

namespace bb {

/// Each channel is a source. When the flowgraph starts again, so does the timeline.
class TimelineSink : public FindingsSink {
 public:
  /// `alignment_s` is how well the times of separate streams agree. Throws std::invalid_argument.
  TimelineSink(const std::string& name, ListenOptions options, std::optional<double> alignment_s);
  TimelineSink(const TimelineSink&) = delete;
  TimelineSink& operator=(const TimelineSink&) = delete;
  ~TimelineSink() override;

 protected:
  // These are called under the mutex.
  /// In time order. `frame` has the sources, and no events or coverage.
  virtual void on_event(const Event& event, const Timeline& frame) = 0;
  virtual void on_end(const Timeline& timeline) = 0;
  /// As far as every event has come in. Nothing once a receiver has failed.
  std::optional<Timeline> so_far() const;

 private:
  struct Run;

  void take(const Finding& finding) override;
  void end() override;
  void begin();
  void route(const Finding& finding);

  ListenOptions options_;
  std::optional<double> alignment_s_;
  /// By receiver; null until it has said.
  std::map<long, std::shared_ptr<const Origin>> origins_;
  /// They wait until every receiver's origin is known.
  std::vector<Finding> early_;
  std::unique_ptr<Run> run_;
  bool has_failed_ = false;
};

}  // namespace bb
