#include "blocks/gr/receiver_block.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>
#include <utility>

#include "blocks/gr/channel_block.h"
#include "blocks/gr/message_pdu.h"

namespace bb {

ReceiverBlock::ReceiverBlock(Setup setup)
    : SinkBlock("beaconbench_" + setup.name, std::bind_front(&ReceiverBlock::take, this),
                std::bind_front(&ReceiverBlock::fail, this)),
      setup_(std::move(setup)) {
  message_port_register_out(findings_port());
  message_port_register_out(messages_port());
}

bool ReceiverBlock::start() {
  mark_.reset();
  send(Finding::Joined{});
  return SinkBlock::start();
}

bool ReceiverBlock::stop() {
  try {
    finish();
  } catch (...) {
    fail(std::current_exception());
  }
  send(Finding::Ended{});
  return true;
}

void ReceiverBlock::send(decltype(Finding::what) what) {
  message_port_pub(findings_port(), pmt::make_any(std::make_shared<const Finding>(Finding{
                                        unique_id(), mark_ ? mark_->origin : nullptr, std::move(what)})));
}

void ReceiverBlock::fail(const std::exception_ptr& error) {
  receivers_.clear();
  if (pmt::is_null(message_subscribers(findings_port()))) tell_user(error);
  send(error);
}

void ReceiverBlock::report(Event event) {
  if (setup_.is_valid_only && !event.valid()) return;
  event.clipped = mark_->origin && mark_->origin->has_clipped(event.t_s, event.end_s());
  if (!pmt::is_null(message_subscribers(messages_port()))) message_port_pub(messages_port(), to_pdu(event));
  send(std::move(event));
}

double ReceiverBlock::heard_s() const {
  return mark_->t_s + static_cast<double>(since_mark_) / mark_->tuning->rate_hz;
}

void ReceiverBlock::finish() {
  for (const auto& receiver : std::exchange(receivers_, {})) receiver->finish();
}

void ReceiverBlock::begin(const Mark& mark) {
  const bool goes_on = mark.tuning && receivers_.size() == 1 && receivers_[0]->retune(*mark.tuning);
  if (!goes_on) finish();
  mark_ = mark;
  since_mark_ = 0;
  if (!mark.tuning) return send(Finding::Settled{mark.t_s - kLookBackS});
  if (goes_on) return;
  Tuning tuning = *mark.tuning;
  tuning.effort = setup_.effort;
  for (const Maker& make : setup_.makers) {
    if (auto receiver = make(tuning, std::bind_front(&ReceiverBlock::report, this)))
      receivers_.push_back(std::move(receiver));
  }
}

void ReceiverBlock::take(std::span<const Sample> input, const std::optional<Mark>& mark) {
  // What the buffers hold from before a restart has no time.
  if (mark ? mark->is_stale()
           : !mark_ && dynamic_cast<ChannelBlock*>(detail()->input(0)->buffer()->link().get()) != nullptr)
    return;
  if (mark ? !setup_.feeds.empty() && std::ranges::count(setup_.feeds, mark->feed) == 0 : !mark_)
    throw std::invalid_argument(setup_.name + ": connect it straight to a channel block for its band");
  if (mark) begin(*mark);
  if (receivers_.empty()) return;
  since_mark_ += input.size();
  if (mark_->origin && setup_.watches_band) send(Finding::Heard{*mark_, heard_s()});
  double settled_s = std::numeric_limits<double>::infinity();
  for (const auto& receiver : receivers_) {
    receiver->push(input);
    if (auto event = receiver->ongoing()) send(Finding::Sighted{std::move(*event)});
    settled_s = std::min(settled_s, receiver->settled_s());
  }
  send(Finding::Settled{settled_s});
}

}  // namespace bb
