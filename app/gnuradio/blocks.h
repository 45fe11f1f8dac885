// BeaconBench's blocks for GNU Radio 3.10. This header is installed as <beaconbench/blocks.h>, and needs
// C++17.
//
//     radio -> channel -> receivers => judge, collision_detector, message_decoder
//
// Each function throws std::invalid_argument on a bad argument. No block makes a beacon's signal, since it
// could be wired to a radio round the interlock.
#pragma once

#include <gnuradio/block.h>

#include <map>
#include <optional>
#include <string>

#pragma GCC visibility push(default)

namespace beaconbench {

/// Cuts one band out of a radio's I and Q: "406", "ais", "homer", "243", "27", "40" or "150". By the tags
/// rx_time and rx_freq, an overflow or a retune becomes time that was not heard. Without a centre, rx_freq
/// gives it.
gr::basic_block_sptr channel(const std::string& band, double rate_hz, std::optional<double> center_hz = {});

/// A receiver takes a channel's stream. Its port "findings" is for the blocks below. Its port "messages"
/// gives each transmission as a PDU, with a bit to a byte.
gr::basic_block_sptr fgb_receiver();
gr::basic_block_sptr sgb_receiver();
gr::basic_block_sptr ais_receiver();
gr::basic_block_sptr homer_receiver();
gr::basic_block_sptr small_craft_receiver();

/// Explains each message field by field, as a PDU of JSON on its port "decoded". It takes receivers'
/// "findings", and on its port "in" a PDU of hexadecimal digits, of an AIVDM sentence, or of bits as a
/// receiver gives them.
gr::basic_block_sptr message_decoder(const std::string& path = "");

/// Takes "findings", and gives each overlap of a beacon's own signals as a PDU of JSON on its port
/// "collisions". `alignment_s` says how well the times of separate streams agree. Without it, they are not
/// compared.
gr::basic_block_sptr collision_detector(const std::string& path = "", std::optional<double> alignment_s = {});

/// Takes "findings", and gives PDUs of JSON: each transmission on its port "events", and the plan's verdict
/// on "report". That comes when the flowgraph ends or stops, and for any message on its port "now". `options`
/// are those of `beaconbench check` that describe the beacon and the radio, such as {"--fitted", "homer"}.
gr::basic_block_sptr judge(const std::string& plan, const std::string& path = "",
                           std::optional<double> alignment_s = {},
                           const std::map<std::string, std::string>& options = {});

/// Every receiver that one stream needs, and the judge, as one block with the ports "events" and "report".
class Tester : public gr::block {
 public:
  struct Settings {
    double rate_hz = 0;
    std::optional<double> center_hz;
    /// The stream is real, from an FM discriminator.
    bool is_audio = false;
    /// A file to which each line is appended; empty for none.
    std::string path;
    /// Empty for none, and then no event is kept.
    std::string plan;
    std::optional<double> clock_uncertainty_ppm;
  };

  /// Ends the stream, as its own end does. The flowgraph must have stopped.
  virtual void finish() = 0;

 protected:
  using gr::block::block;
};

std::shared_ptr<Tester> tester(const Tester::Settings& settings);

}  // namespace beaconbench

#pragma GCC visibility pop
