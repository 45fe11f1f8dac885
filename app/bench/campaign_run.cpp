#include "app/bench/campaign_run.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>

#include "app/history/history.h"
#include "hw/host_clock.h"
#include "hw/radio/device_args.h"

namespace bb {
namespace campaign_run {

constexpr double kRetryS = 60;

hw::UtcTime now() { return hw::utc_at(hw::host_s()); }

/// False if it was stopped first.
bool wait_until(hw::UtcTime time, const std::stop_token& stop) {
  while (!stop.stop_requested() && now() < time)
    hw::sleep_for(std::clamp(hw::seconds_between(now(), time), 1e-3, 0.2));
  return !stop.stop_requested();
}

/// The kernel lets go of it however the program ends.
std::shared_ptr<void> lock(const std::filesystem::path& history, int64_t id) {
  const std::string path = fmt::format("{}.campaign-{}.lock", history.string(), id);
  const int file = ::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) throw InputError(path, phrase("it cannot be written"));
  std::shared_ptr<void> holder(nullptr, [file](void*) { ::close(file); });
  if (flock(file, LOCK_EX | LOCK_NB) != 0)
    throw InputError(phrase("campaign {}", id), phrase("it is being run in another window or terminal"));
  return holder;
}

/// What is true of the unit stays true from one day to the next.
void add_statements(const CheckOptions& earlier, CheckOptions& options) {
  const auto keep = [&](auto... members) {
    ((options.*members = options.*members ? options.*members : earlier.*members), ...);
  };
  keep(&CheckOptions::is_new, &CheckOptions::channel_hz, &CheckOptions::expected_mmsi, &CheckOptions::fitted,
       &CheckOptions::rules, &CheckOptions::antenna_gain_dbi, &CheckOptions::homer_gain_dbd,
       &CheckOptions::power_difference_db);
  for (const auto member :
       {&CheckOptions::expected_id, &CheckOptions::expected_call_sign, &CheckOptions::expected_morse}) {
    if ((options.*member).empty()) options.*member = earlier.*member;
  }
}

/// Takes out what is said of one sample, and need not be true of a second.
void forget_identity(CheckOptions& options) {
  options.expected_id.clear();
  options.expected_call_sign.clear();
  options.expected_mmsi.reset();
}

void check_length(const campaign::Stage& stage, const TestRecord& test) {
  const Coverage& heard = test.timeline.coverage;
  if (stage.duration_s && (heard.records().empty() || heard.extent().length_s() < 0.99 * *stage.duration_s))
    throw InputError(phrase("test {}", test.id),
                     phrase("it is shorter than the stage's {} s", *stage.duration_s));
}

Phrase stage_name(size_t stage) { return phrase("stage {}", stage + 1); }

}  // namespace campaign_run

void CampaignBench::leave_stage() {
  test.duration_s.reset();
  test.changed_s.reset();
  test.checking.analyser_dbm.reset();
  test.checking.switch_on_s.reset();
  test.checking.cancelled_s.reset();
  // The campaign has kept it, unless it was a second sample's.
  campaign_run::forget_identity(test.checking);
}

int64_t CampaignRun::begin(const std::filesystem::path& history, campaign::Campaign campaign,
                           const Paperwork& paperwork) {
  TestRecord record{.started = campaign_run::now(),
                    .origin = campaign.title,
                    .plan = std::string(campaign::kPlanName),
                    .paperwork = paperwork};
  record.campaign = std::move(campaign);
  record.report = judge(record);
  TestHistory(history).store(record, 0);
  return record.id;
}

CampaignRun::CampaignRun(std::filesystem::path history, int64_t id) : history_(std::move(history)) {
  const TestHistory stored(history_);
  if (!stored.load(id).campaign) throw InputError(phrase("test {}", id), phrase("it is no campaign"));
  lock_ = campaign_run::lock(history_, id);
  record_ = stored.load(id);
  store();
}

void CampaignRun::store() {
  record_.report = judge(record_);
  TestHistory(history_).store(record_, 0);
}

void CampaignRun::note_sources(const Timeline& timeline) {
  Timeline& all = record_.timeline;
  for (const Timeline::Source& source : timeline.sources) {
    if (std::ranges::count(all.sources, source.name, &Timeline::Source::name) == 0)
      all.sources.push_back(source);
  }
  all.clock_uncertainty_ppm = std::max(all.clock_uncertainty_ppm, timeline.clock_uncertainty_ppm);
  all.clock_is_assumed = all.clock_is_assumed || timeline.clock_is_assumed;
}

campaign::Stage& CampaignRun::open_attempt(size_t place, const std::string& note, hw::UtcTime began) {
  campaign::Stage& stage = record_.campaign->stages.at(place);
  const bool goes_on = stage.is_under_way();
  if (stage.attempts.empty() || stage.is_done()) stage.attempts.emplace_back();
  // A single test that was cut off starts afresh, since nobody knows what has happened to the unit meanwhile.
  if (!goes_on) stage.attempts.back().began = began;
  stage.is_skipped = false;
  if (!note.empty()) stage.attempts.back().note = note;
  return stage;
}

TestDescription CampaignRun::describe(const campaign::Stage& stage, const TestDescription& given) const {
  TestDescription test = given;
  const Plan& plan = *(test.plan = &plan_named(stage.plan));
  campaign_run::add_statements(record_.options, test.checking);
  if (campaign().rules) test.checking.rules = campaign().rules;
  if (stage.is_other_sample) campaign_run::forget_identity(test.checking);
  test.checking.is_extreme = stage.is_extreme;
  if (!test.devices.empty()) test.duration_s = std::max(test.duration_s, stage.duration_s);
  if (!stage.packet_case.empty()) test.packets.cases = {stage.packet_case};
  if (plan.sending == Plan::Sending::nothing) test.transmitter = {};
  if (!plan.listens()) test.devices.clear();
  // A campaign's plans differ in their bands, and each takes the radios that it can use.
  std::erase_if(test.devices, [&](const std::string& device) {
    const std::string band = hw::parse_device_args(device).band;
    return !band.empty() && std::ranges::none_of(plan.listening.bands,
                                                 [&](Band each) { return info(each).file_name == band; });
  });
  const bool takes_one = plan.listening.sweeps || is_craft(plan.listening.bands.front());
  test.devices.resize(std::min(takes_one ? 1 : plan.listening.bands.size(), test.devices.size()));
  // No two tests share a folder.
  if (!test.record_folder.empty()) test.record_folder /= hw::format_utc(campaign_run::now()).substr(0, 19);
  test.history = test.earlier_history = history_;
  test.paperwork = record_.paperwork;
  return test;
}

bool CampaignRun::run_slot(campaign::Stage& stage, int slot, const CampaignBench& bench,
                           const std::stop_token& stop) {
  std::vector<campaign::Run>& runs = stage.attempts.back().runs;
  const size_t place = runs.size();
  const hw::UtcTime started = campaign_run::now();
  const auto keep = [&](campaign::Run run) {
    runs.resize(place);
    runs.push_back(std::move(run));
    store();
  };
  if (stage.plan.empty()) {
    keep({slot, 0, started, true});
    return true;
  }
  TestObserver observer = bench.observer;
  observer.on_growth = [&](const TestRecord& test) {
    if (bench.observer.on_growth) bench.observer.on_growth(test);
    try {
      if (test.id != 0 && runs.size() == place) keep({slot, test.id, started});
    } catch (const InputError& error) {
      // The test goes on, and is stored when it ends.
      bench.observer.say({error.message()});
    }
  };
  const TestOutcome outcome = bench.run(describe(stage, bench.test), observer, stop);
  const bool is_whole = !outcome.has_lost_radio && !stop.stop_requested();
  note_sources(outcome.test.timeline);
  keep({slot, outcome.test.id, started, is_whole, outcome.test.report});
  return is_whole;
}

bool CampaignRun::run_stage(campaign::Stage& stage, const CampaignBench& bench, const std::stop_token& stop) {
  using namespace campaign_run;
  const live::Say& say = bench.observer.say;
  const bool is_unattended = stage.follows || stage.at_h.back() > 0;
  while (!stage.is_done()) {
    // Of several that are overdue, only the last can still be made.
    int slot = stage.slots_done() + 1;
    while (slot + 1 < std::ssize(stage.at_h) && stage.due(slot + 1) <= now()) ++slot;
    if (stage.due(slot) > hw::later(now(), 1))
      say({phrase("{}: waiting until {} UTC.", looked_up(stage.title),
                  hw::format_utc(stage.due(slot)).substr(0, 19).replace(10, 1, " "))});
    if (!wait_until(stage.due(slot), stop)) return false;
    if (!stage.plan.empty())
      say({phrase("{}: test {} of {}.", looked_up(stage.title), slot + 1, stage.at_h.size())});
    try {
      if (run_slot(stage, slot, bench, stop)) continue;
    } catch (const InputError& error) {
      if (!is_unattended) throw;
      say({error.message()});
    }
    if (!is_unattended || stop.stop_requested()) return false;
    say({phrase("The test was cut short, and is tried again in a minute.")});
    if (!wait_until(hw::later(now(), kRetryS), stop)) return false;
  }
  return true;
}

bool CampaignRun::run(size_t stage, const std::string& note, const CampaignBench& bench,
                      const std::stop_token& stop) {
  using campaign_run::stage_name;
  const std::vector<campaign::Stage>& stages = campaign().stages;
  const Plan* plan = find_plan(stages.at(stage).plan);
  const TestDescription& given = bench.test;
  if (stages[stage].is_worksheet())
    throw InputError(stage_name(stage),
                     phrase("it is the worksheet “{}”; fill that in, and then take it into the campaign",
                            plan_title(stages[stage].plan)));
  if (campaign().rules && given.checking.rules && given.checking.rules != campaign().rules)
    throw InputError(stage_name(stage),
                     phrase("the campaign names its own rules, and {} states others", setting::kRules));
  const bool has_source = !given.devices.empty() || !given.recordings.empty() || given.simulated;
  if (plan != nullptr && plan->listens() && !has_source)
    throw InputError(stage_name(stage),
                     phrase("it needs a radio or recordings, given with {}", setting::kDevice));
  // Now, while somebody is there to mend it.
  if (plan != nullptr) live::open_radios(given.devices);
  CheckOptions stated = given.checking;
  if (stages[stage].is_other_sample) campaign_run::forget_identity(stated);
  campaign_run::add_statements(record_.options, stated);
  campaign_run::add_statements(stated, record_.options = {});
  if (plan != nullptr && !given.recordings.empty()) {
    const TestRecord test = bench.run(describe(stages[stage], given), bench.observer, stop).test;
    campaign_run::check_length(stages[stage], test);
    add_finished(stage, test, note);
    return true;
  }
  CampaignBench present = bench;
  for (size_t place = stage;; ++place) {
    campaign::Stage& opened = open_attempt(place, place == stage ? note : "", campaign_run::now());
    store();
    if (!run_stage(opened, present, stop)) return false;
    if (!opened.plan.empty()) present.leave_stage();
    const campaign::Stage* next = place + 1 < stages.size() ? &stages[place + 1] : nullptr;
    if (next == nullptr || !next->follows || next->is_done() ||
        (!next->plan.empty() && (!has_source || !given.recordings.empty())))
      return true;
  }
}

void CampaignRun::add_finished(size_t place, const TestRecord& test, const std::string& note) {
  // A test keeps its own date, so that one made before its turn is seen. A worksheet is filled in over time.
  const hw::UtcTime started =
      test.worksheet ? campaign_run::now() : test.timeline.start.value_or(test.started);
  const bool is_series = campaign().stages.at(place).at_h.size() > 1;
  campaign::Stage& stage =
      open_attempt(place, note, hw::later(started, -3600 * campaign().stages[place].at_h[0]));
  int slot = stage.slots_done() + 1;
  if (is_series && hw::later(started, 60) < stage.due(slot))
    throw InputError(campaign_run::stage_name(place),
                     phrase("its next test is due at {}, and this one was made before then",
                            hw::format_utc(stage.due(slot)).substr(0, 19)));
  while (slot + 1 < std::ssize(stage.at_h) && stage.due(slot + 1) <= hw::later(started, 60)) ++slot;
  stage.attempts.back().runs.push_back(
      {slot, test.id, std::max(started, stage.due(slot)), true, test.report});
  note_sources(test.timeline);
  store();
}

void CampaignRun::take(size_t stage, int64_t id, const std::string& note) {
  const campaign::Stage& wanted = campaign().stages.at(stage);
  const TestRecord test = TestHistory(history_).load(id);
  const auto refusal = [&](const Phrase& cause) { return InputError(phrase("test {}", id), cause); };
  if (wanted.plan.empty()) throw refusal(phrase("this stage only waits, and has no test"));
  if (test.plan != wanted.plan)
    throw refusal(
        phrase("it is “{}”, and the stage needs “{}”", plan_title(test.plan), plan_title(wanted.plan)));
  if (!test.worksheet && test.options.is_extreme != wanted.is_extreme)
    throw refusal(
        phrase("it was not judged under the stage's conditions; state them with {}", setting::kCondition));
  if (!test.worksheet && campaign().rules &&
      (test.report->outfit ? test.report->outfit->rules : test.options.rules) != campaign().rules)
    throw refusal(phrase("it was not judged by the campaign's rules; state them with {}", setting::kRules));
  if (const std::string wanted_id = "packet_error." + wanted.packet_case;
      !wanted.packet_case.empty() && std::ranges::none_of(test.report->checks, [&](const Check& check) {
        return check.limit.id == wanted_id && !check.is_not_judged();
      }))
    throw refusal(phrase("it lacks the stage's case; choose that with {}", setting::kCases));
  campaign_run::check_length(wanted, test);
  for (const campaign::Stage& other : campaign().stages) {
    for (const campaign::Attempt& attempt : other.attempts) {
      // A worksheet may have been filled in further since.
      if (std::ranges::count(attempt.runs, id, &campaign::Run::test) > 0 &&
          (&other != &wanted || !test.worksheet))
        throw refusal(phrase("the campaign has it already"));
    }
  }
  add_finished(stage, test, note);
}

void CampaignRun::annotate(size_t stage, const std::string& note) {
  if (!note.empty()) record_.campaign->stages.at(stage).notes.push_back(note);
  store();
}

void CampaignRun::skip(size_t stage, const std::string& note) {
  campaign::Stage& skipped = record_.campaign->stages.at(stage);
  if (skipped.is_done()) throw InputError(campaign_run::stage_name(stage), phrase("it is done already"));
  skipped.is_skipped = true;
  annotate(stage, note);
}

}  // namespace bb
