#include "blocks/gr/findings.h"

#include <gnuradio/io_signature.h>

#include <iostream>

namespace bb {
namespace {

const pmt::pmt_t& system_port() {
  static const pmt::pmt_t port = pmt::intern("system");
  return port;
}

const pmt::pmt_t& done_message() {
  static const pmt::pmt_t message = pmt::cons(pmt::intern("done"), pmt::from_long(1));
  return message;
}

}  // namespace

const pmt::pmt_t& findings_port() {
  static const pmt::pmt_t port = pmt::intern("findings");
  return port;
}

FindingsSink::FindingsSink(const std::string& name)
    : gr::block(name, gr::io_signature::make(0, 0, 0), gr::io_signature::make(0, 0, 0)) {
  // As mark_key() says, they must be made before the threads start.
  system_port();
  done_message();
  message_port_register_in(findings_port());
  set_msg_handler(findings_port(), [this](const pmt::pmt_t& message) { deliver(message); });
}

bool FindingsSink::start() {
  // After a stop no thread was there to take our "done", and it would end the next run at once.
  if (has_ended_.exchange(false)) {
    while (!empty_p(system_port())) delete_head_nowait(system_port());
  }
  return true;
}

void FindingsSink::post(pmt::pmt_t port, pmt::pmt_t message) {
  if (pmt::eq(port, findings_port())) return deliver(message);
  // GNU Radio would end this block, and those after it, as soon as the first of its receivers is done.
  if (pmt::eq(port, system_port())) {
    // No other port may lock, since take() can post to one of this block's own.
    if (const std::scoped_lock lock(mutex_); running_ > 0) return;
  }
  gr::block::post(port, message);
}

void FindingsSink::deliver(const pmt::pmt_t& message) {
  const boost::any held = pmt::is_any(message) ? pmt::any_ref(message) : boost::any();
  const auto* sent = boost::any_cast<std::shared_ptr<const Finding>>(&held);
  if (sent == nullptr)
    return tell_user(name() + ": its port \"findings\" takes only a receiver's of that name");
  const Finding& finding = **sent;
  const std::scoped_lock lock(mutex_);
  const bool has_ended = std::holds_alternative<Finding::Ended>(finding.what);
  running_ += std::holds_alternative<Finding::Joined>(finding.what) ? 1 : has_ended ? -1 : 0;
  take(finding);
  if (!has_ended || running_ > 0) return;
  end();
  has_ended_ = true;
  _post(system_port(), done_message());
}

void tell_user(const std::string& text) { std::cerr << "beaconbench: " + text + "\n"; }

void tell_user(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::exception& cause) {
    tell_user(cause.what());
  }
}

}  // namespace bb
