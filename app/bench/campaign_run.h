// Runs a campaign's stages. Every step is in the history before the next begins, so that it survives any end.
#pragma once

#include "app/bench/test_run.h"

namespace bb {

/// What a stage is run with.
struct CampaignBench {
  /// The source and the settings. What it does not say of the unit is taken from the campaign's earlier
  /// stages.
  TestDescription test;
  TestObserver observer;
  std::function<TestOutcome(const TestDescription&, const TestObserver&, const std::stop_token&)> run =
      run_test;

  /// Forgets what was said of one stage alone, so that the next can be run.
  void leave_stage();
};

/// One campaign of the history, which no other can change while this lives. Calls throw InputError.
class CampaignRun {
 public:
  /// Stores a new one, and gives its number.
  static int64_t begin(const std::filesystem::path& history, campaign::Campaign campaign,
                       const Paperwork& paperwork);

  /// A test that was running when the program ended is kept as far as it came, and is due again.
  CampaignRun(std::filesystem::path history, int64_t id);

  const TestRecord& record() const { return record_; }
  const campaign::Campaign& campaign() const { return *record_.campaign; }

  /// The operator has said that the unit is ready, or the stage is under way. It waits for each test's time,
  /// tries a lost radio again, and goes on with the stages that need no operator. A stage that is done gets a
  /// new attempt. Recordings serve for one test, at once. False if it was stopped or the radio was lost.
  bool run(size_t stage, const std::string& note, const CampaignBench& bench, const std::stop_token& stop);
  /// Takes a test or a worksheet that was made by itself, in place of running the stage's next.
  void take(size_t stage, int64_t id, const std::string& note);
  void skip(size_t stage, const std::string& note = "");
  void annotate(size_t stage, const std::string& note);

 private:
  campaign::Stage& open_attempt(size_t place, const std::string& note, hw::UtcTime began);
  bool run_stage(campaign::Stage& stage, const CampaignBench& bench, const std::stop_token& stop);
  /// False if the test was cut short.
  bool run_slot(campaign::Stage& stage, int slot, const CampaignBench& bench, const std::stop_token& stop);
  TestDescription describe(const campaign::Stage& stage, const TestDescription& given) const;
  void add_finished(size_t place, const TestRecord& test, const std::string& note);
  void note_sources(const Timeline& timeline);
  void store();

  std::filesystem::path history_;
  std::shared_ptr<void> lock_;
  TestRecord record_;
};

}  // namespace bb
