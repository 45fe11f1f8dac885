// The whole tester as one GNU Radio block.
#pragma once

#include <gnuradio/block.h>

#include <atomic>
#include <fstream>
#include <thread>

#include "app/receive/listen.h"

namespace bb {

class FedSource;

/// Input: I and Q, or a discriminator's audio. It runs every receiver that the stream's band has. Each event
/// leaves the port "events" as a line of JSON, and the plan's verdict the port "report" at the end.
class TesterBlock : public gr::block {
 public:
  struct Settings {
    double rate_hz = 0;
    std::optional<double> center_hz;
    bool is_audio = false;
    /// A file that takes the same lines; empty for none.
    std::string path;
    /// Empty for none, and then no event is kept.
    std::string plan;
    std::optional<double> clock_uncertainty_ppm;
  };

  /// Throws std::invalid_argument.
  explicit TesterBlock(Settings settings);
  TesterBlock(const TesterBlock&) = delete;
  TesterBlock& operator=(const TesterBlock&) = delete;
  ~TesterBlock() override;

  /// Ends the stream, as its own end does. The flowgraph must have stopped.
  void finish();

  bool start() override;

  void forecast(int noutput_items, gr_vector_int& ninput_items_required) override;
  int general_work(int noutput_items, gr_vector_int& ninput_items, gr_vector_const_void_star& input_items,
                   gr_vector_void_star& output_items) override;

 private:
  void run();
  void publish(const char* port, const std::string& line);

  Settings settings_;
  std::ofstream file_;
  Sources sources_;
  FedSource* fed_ = nullptr;
  std::vector<Sample> samples_;
  std::atomic<bool> has_listeners_ = true;
  std::jthread listener_;
};

}  // namespace bb
