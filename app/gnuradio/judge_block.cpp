// The block that judges what receivers find by a plan.
#include "app/bench/settings.h"
#include "app/gnuradio/blocks.h"
#include "app/gnuradio/json_outlet.h"
#include "app/gnuradio/plan_choice.h"
#include "app/gnuradio/timeline_sink.h"
#include "app/output/json.h"
#include "hw/input_error.h"

namespace bb {
namespace {

bool is_for_a_judge(const SettingRow& row) {
  return row.group == SettingRow::Group::beacon ? !row.has(SettingRow::kNeedsRadio)
                                                : row.setting.option == setting::kClockUncertainty.option ||
                                                      row.setting.option == setting::kFullScale.option;
}

TestDescription described(const std::string& plan, const std::map<std::string, std::string>& options) {
  TestDescription test{.plan = chosen_plan(plan)};
  for (const auto& [option, text] : options) {
    const auto row =
        std::ranges::find(setting_rows(), option, [](const SettingRow& it) { return it.setting.option; });
    if (row == setting_rows().end() || !is_for_a_judge(*row))
      throw std::invalid_argument(
          option + ": it is no option of `check` that describes the beacon or the radio's accuracy");
    try {
      row->take(text, test);
    } catch (const InputError& error) {
      throw std::invalid_argument(error.what());
    }
  }
  test.listening.keep_events = test.plan != nullptr;
  return test;
}

class JudgeBlock : public TimelineSink {
 public:
  JudgeBlock(const TestDescription& test, const std::string& path, std::optional<double> alignment_s)
      : TimelineSink("beaconbench_judge", test.listening, alignment_s),
        plan_(test.plan),
        options_(test.checking),
        file_(path) {
    message_port_register_out(events_);
    message_port_register_out(report_);
    message_port_register_in(pmt::intern("now"));
    set_msg_handler(pmt::intern("now"), [this](const pmt::pmt_t& /*any*/) {
      std::unique_lock lock(mutex_);
      const std::optional<Timeline> timeline = so_far();
      // The receivers go on meanwhile.
      lock.unlock();
      if (timeline) on_end(*timeline);
    });
  }

 private:
  void publish(const pmt::pmt_t& port, const std::string& line) {
    const std::scoped_lock lock(publishing_);
    message_port_pub(port, json_pdu(line));
    file_.append(line);
  }

  void on_event(const Event& event, const Timeline& /*frame*/) override { publish(events_, to_json(event)); }

  void on_end(const Timeline& timeline) override {
    CheckOptions options = options_;
    options.clock_uncertainty_ppm = timeline.clock_uncertainty_ppm;
    if (plan_ != nullptr) publish(report_, to_json(run_plan(*plan_, timeline, options)));
  }

  const Plan* plan_;
  CheckOptions options_;
  std::mutex publishing_;
  JsonFile file_;
  pmt::pmt_t events_ = pmt::intern("events");
  pmt::pmt_t report_ = pmt::intern("report");
};

}  // namespace
}  // namespace bb

gr::basic_block_sptr beaconbench::judge(const std::string& plan, const std::string& path,
                                        std::optional<double> alignment_s,
                                        const std::map<std::string, std::string>& options) {
  return gnuradio::make_block_sptr<bb::JudgeBlock>(bb::described(plan, options), path, alignment_s);
}
