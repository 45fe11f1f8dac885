// What a receiver block tells the blocks after it, on its message port "findings".
#pragma once

#include <gnuradio/block.h>

#include <variant>

#include "blocks/gr/marks.h"

namespace bb {

struct Finding {
  /// The flowgraph has started. Every receiver says so before any has more to say.
  struct Joined {};
  /// A transmission that is still on the air.
  struct Sighted {
    Event event;
  };
  /// A capture so far, from a receiver that would miss nothing on its band. Only a stream with an origin has
  /// it.
  struct Heard {
    Mark start;
    double end_s = 0;
  };
  /// No event that is still to come will start before this.
  struct Settled {
    double t_s = 0;
  };
  /// The stream has ended, or the flowgraph has stopped.
  struct Ended {};

  /// Its block's unique id.
  long receiver = 0;
  std::shared_ptr<const Origin> origin;
  std::variant<Joined, Event, Sighted, Heard, Settled, std::exception_ptr, Ended> what;
};

const pmt::pmt_t& findings_port();

/// A block that takes the findings of any number of receivers. It takes each at once, in its sender's thread.
/// A queue would lose the last of them when the flowgraph stops, and could grow without bound.
class FindingsSink : public gr::block {
 public:
  explicit FindingsSink(const std::string& name);

  bool start() override;
  void post(pmt::pmt_t port, pmt::pmt_t message) override;

 protected:
  /// These are called under the mutex.
  virtual void take(const Finding& finding) = 0;
  virtual void end() {}

  std::mutex mutex_;

 private:
  void deliver(const pmt::pmt_t& message);

  int running_ = 0;
  std::atomic<bool> has_ended_ = false;
};

/// For what goes wrong in a user's flowgraph, since GNU Radio 3.10.5's logger does not compile as C++20.
void tell_user(const std::string& text);
void tell_user(const std::exception_ptr& error);

}  // namespace bb
