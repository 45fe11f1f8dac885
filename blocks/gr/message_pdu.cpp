#include "blocks/gr/message_pdu.h"

namespace bb {

const pmt::pmt_t& messages_port() {
  static const pmt::pmt_t port = pmt::intern("messages");
  return port;
}

pmt::pmt_t to_pdu(const Event& event) {
  pmt::pmt_t facts = pmt::make_dict();
  const auto add = [&](const char* key, const pmt::pmt_t& value) {
    facts = pmt::dict_add(facts, pmt::intern(key), value);
  };
  add("type", pmt::intern(std::string(name_of(event.type()))));
  add("t", pmt::from_double(event.t_s));
  add("duration_s", pmt::from_double(event.duration_s));
  add("valid", pmt::from_bool(event.valid()));
  add("clipped", pmt::from_bool(event.clipped));
  if (const auto frequency_hz = event.measurement(Quantity::frequency_hz))
    add("frequency_hz", pmt::from_double(frequency_hz->value));
  if (event.cn0_dbhz) add("cn0_dbhz", pmt::from_double(*event.cn0_dbhz));
  if (event.beacon() != nullptr && event.beacon()->self_test)
    add("self_test", pmt::from_bool(*event.beacon()->self_test));
  if (event.ais() != nullptr && event.ais()->channel != ais::Channel::unknown)
    add("channel", pmt::intern(std::string(ais::channel_name(event.ais()->channel))));

  std::vector<uint8_t> bytes;
  const Bits bits = event.beacon() != nullptr ? event.beacon()->bits
                    : event.ais() != nullptr  ? event.ais()->bits
                                              : Bits();
  for (int number = 1; number <= bits.size(); ++number) bytes.push_back(bits.bit(number) ? 1 : 0);
  if (event.call() != nullptr) bytes.assign(event.call()->packet.begin(), event.call()->packet.end());
  return pmt::cons(facts, pmt::init_u8vector(bytes.size(), bytes));
}

}  // namespace bb
