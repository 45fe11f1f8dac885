// The GNU Radio block that runs a signal's receivers.
#pragma once

#include "blocks/gr/findings.h"
#include "blocks/gr/sink_block.h"

namespace bb {

/// Input: a marked stream. Each capture goes to new receivers, unless the last can go on. All that they find
/// leaves by the port "findings", and each transmission also as a PDU by the port "messages".
class ReceiverBlock : public SinkBlock {
 public:
  /// It gives null where it has nothing to do.
  using Maker = std::function<std::unique_ptr<Receiver>(const Tuning&, EventHandler)>;

  struct Setup {
    std::string name;
    std::vector<Maker> makers;
    /// Those that it may be given; none for a source's own stream.
    std::vector<Feed> feeds;
    /// Whatever is sent on its band, it lists as read or as unread. So its silence means something.
    bool watches_band = true;
    Effort effort;
    /// What does not check is dropped.
    bool is_valid_only = false;
  };

  explicit ReceiverBlock(Setup setup);

  bool start() override;
  /// It ends the capture.
  bool stop() override;

 private:
  void take(std::span<const Sample> input, const std::optional<Mark>& mark);
  void begin(const Mark& mark);
  void finish();
  void report(Event event);
  void send(decltype(Finding::what) what);
  void fail(const std::exception_ptr& error);
  double heard_s() const;

  Setup setup_;
  std::vector<std::unique_ptr<Receiver>> receivers_;
  std::optional<Mark> mark_;
  uint64_t since_mark_ = 0;
};

}  // namespace bb
