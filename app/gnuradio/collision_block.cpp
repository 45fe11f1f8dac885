// The block that tells of a beacon's collisions as they happen.
#include <set>

#include "app/gnuradio/blocks.h"
#include "app/gnuradio/json_outlet.h"
#include "app/gnuradio/timeline_sink.h"
#include "app/output/json.h"

namespace bb {
namespace {

class CollisionBlock : public TimelineSink {
 public:
  CollisionBlock(const std::string& path, std::optional<double> alignment_s)
      : TimelineSink("beaconbench_collision_detector", {.keep_events = false}, alignment_s), file_(path) {
    message_port_register_out(port_);
  }

 private:
  /// Long enough to hold a burst, which tells whose the other signals are.
  static constexpr double kKeptS = 130;

  void on_event(const Event& event, const Timeline& frame) override {
    if (!event.valid() && event.homer() == nullptr) return;
    if (event.ais() != nullptr && ais::station_of(event.ais()->mmsi) != ais::Station::epirb) return;
    recent_.sources = frame.sources;
    recent_.events.push_back(event);
    std::erase_if(recent_.events, [&](const Event& old) { return old.end_s() < event.t_s - kKeptS; });
    std::erase_if(told_, [&](const auto& old) { return std::get<0>(old) < recent_.events.front().t_s; });
    const CheckOptions options{.clock_uncertainty_ppm = frame.clock_uncertainty_ppm};
    std::vector<Collision> collisions;
    check_collisions(gather_evidence(recent_, options, false), collisions);
    for (const Collision& collision : collisions) {
      if (!told_.emplace(collision.t_s, collision.first, collision.second).second) continue;
      const std::string line = to_json(collision);
      message_port_pub(port_, json_pdu(line, pmt::dict_add(pmt::make_dict(), certain_,
                                                           pmt::from_bool(collision.duration_s.low() > 0))));
      file_.append(line);
    }
  }

  void on_end(const Timeline& /*timeline*/) override {
    recent_ = {};
    told_.clear();
  }

  Timeline recent_;
  std::set<std::tuple<double, EventType, EventType>> told_;
  JsonFile file_;
  pmt::pmt_t port_ = pmt::intern("collisions");
  pmt::pmt_t certain_ = pmt::intern("certain");
};

}  // namespace
}  // namespace bb

gr::basic_block_sptr beaconbench::collision_detector(const std::string& path,
                                                     std::optional<double> alignment_s) {
  return gnuradio::make_block_sptr<bb::CollisionBlock>(path, alignment_s);
}
