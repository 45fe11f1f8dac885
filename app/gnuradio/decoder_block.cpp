// The block that explains messages, whoever has demodulated them.
#include "app/gnuradio/blocks.h"
#include "app/gnuradio/json_outlet.h"
#include "app/model/hex_input.h"
#include "app/output/json.h"
#include "blocks/ais/nmea.h"
#include "blocks/gr/message_pdu.h"

namespace bb {
namespace {

class DecoderBlock : public FindingsSink {
 public:
  explicit DecoderBlock(const std::string& path) : FindingsSink("beaconbench_message_decoder"), file_(path) {
    message_port_register_out(port_);
    message_port_register_in(pmt::intern("in"));
    set_msg_handler(pmt::intern("in"), [this](const pmt::pmt_t& pdu) { take_pdu(pdu); });
  }

 private:
  void take(const Finding& finding) override {
    if (const auto* error = std::get_if<std::exception_ptr>(&finding.what)) tell_user(*error);
    const auto* event = std::get_if<Event>(&finding.what);
    if (event == nullptr || !event->valid() || event->homer() != nullptr) return;
    publish(event->beacon() != nullptr ? to_json(*event->beacon())
            : event->ais() != nullptr  ? to_json(*event->ais())
                                       : to_json(*event->call()),
            pmt::car(to_pdu(*event)));
  }

  void take_pdu(const pmt::pmt_t& pdu) {
    if (!pmt::is_pair(pdu) || !pmt::is_u8vector(pmt::cdr(pdu)))
      return tell_user(name() + ": it takes only PDUs of bytes");
    const pmt::pmt_t facts = pmt::is_dict(pmt::car(pdu)) ? pmt::car(pdu) : pmt::make_dict();
    const std::vector<uint8_t> bytes = pmt::u8vector_elements(pmt::cdr(pdu));
    const auto fact = [&](const char* key) {
      return pmt::write_string(pmt::dict_ref(facts, pmt::intern(key), pmt::PMT_NIL));
    };
    // Only its receiver knows whether a frame's check sum was right.
    if (bytes.empty() || fact("valid") == "#f" || fact("type") == "small_craft") return;
    const bool are_bits = std::ranges::max(bytes) <= 1;
    std::string text(bytes.begin(), bytes.end());
    if (are_bits)
      std::ranges::transform(bytes, text.begin(), [](uint8_t bit) { return bit == 0 ? '0' : '1'; });
    const std::scoped_lock lock(mutex_);
    try {
      const std::optional<std::string> line =
          are_bits ? read_bits(text, fact("type"), fact("self_test") == "#t") : read_text(text);
      if (line) publish(*line, facts);
    } catch (const std::invalid_argument& error) {
      publish(error_json(text, error.what()), facts);
    }
  }

  static std::string read_bits(const std::string& digits, const std::string& type, bool is_self_test) {
    if (type == "ais") {
      if (digits.size() < ais::kHeaderBits)
        throw std::invalid_argument("an AIS message has at least 38 bits");
      return to_json(ais::decode(Bits::from_binary(digits)));
    }
    // The hexadecimal form of the second generation has two bits before the message.
    const bool is_second = digits.size() == 250 || digits.size() == 202;
    const Bits bits = Bits::from_binary((!is_second ? "" : is_self_test ? "10" : "00") + digits);
    if (bits.size() % 4 != 0)
      throw std::invalid_argument("no 406 MHz message has so many bits; for AIS, set the type to ais");
    return to_json(read_hex(bits.hex()));
  }

  std::optional<std::string> read_text(const std::string& text) {
    if (text.find('!') == std::string::npos) return to_json(read_hex(text));
    const std::optional<ais::Message> message = sentences_.push(text);
    return message ? std::optional(to_json(*message)) : std::nullopt;
  }

  void publish(const std::string& line, const pmt::pmt_t& facts) {
    message_port_pub(port_, json_pdu(line, facts));
    file_.append(line);
  }

  JsonFile file_;
  ais::SentenceReader sentences_;
  pmt::pmt_t port_ = pmt::intern("decoded");
};

}  // namespace
}  // namespace bb

gr::basic_block_sptr beaconbench::message_decoder(const std::string& path) {
  return gnuradio::make_block_sptr<bb::DecoderBlock>(path);
}
