#include "app/cli/campaign_command.h"

#include <fmt/core.h>

#include <algorithm>

#include "app/bench/campaign_run.h"
#include "app/campaigns/campaign_file.h"
#include "app/campaigns/summary.h"
#include "app/cli/terminal.h"
#include "app/cli/test_options.h"
#include "app/history/history.h"
#include "app/output/json_writer.h"
#include "app/output/text.h"

namespace bb::cli {
namespace {

int list_campaigns(bool as_json, const Console& console) {
  for (const campaign::Shipped& each : campaign::shipped()) {
    const campaign::Campaign campaign = campaign::open_campaign(std::string(each.name));
    JsonWriter json;
    json.open('{');
    json.member("name", each.name);
    json.member("title", campaign.title);
    json.member("stages", static_cast<int>(campaign.stages.size()));
    json.close('}');
    console.out << (as_json ? json.take()
                            : fmt::format("{:<22}{}, in {} stages", each.name, campaign.title,
                                          campaign.stages.size()))
                << '\n';
  }
  return kDone;
}

int show_campaign_file(const std::string& name, const Console& console) {
  const auto known = std::ranges::find(campaign::shipped(), name, &campaign::Shipped::name);
  if (known == campaign::shipped().end())
    throw InputError("--show-file", "give the name of a campaign that ships with the program");
  console.out << known->text;
  return kDone;
}

void announce_stage(const campaign::Campaign& campaign, size_t place, const Console& console) {
  const campaign::Stage& stage = campaign.stages[place];
  console.say(fmt::format("Stage {} of {}: {}. {}", place + 1, campaign.stages.size(), stage.title,
                          stage.is_under_way() ? "It is under way." : english(instructions_for(stage))));
}

/// From this stage on, for as long as the operator answers. False if a radio was lost.
bool run_stages(CampaignRun& run, std::optional<size_t> place, const CampaignRequest& wanted,
                const TestDescription& test, const Console& console) {
  CampaignBench bench{test};
  for (bool is_first = true; place; is_first = false, place = run.campaign().next_stage()) {
    const campaign::Stage& stage = run.campaign().stages[*place];
    const Plan* plan = find_plan(stage.plan);
    const bool sends = plan != nullptr && plan->sending != Plan::Sending::nothing;
    // Recordings serve for one test. The statement that the output is shielded does too, and so is made
    // afresh for each.
    if (stage.is_worksheet() || (!is_first && (!test.recordings.empty() || sends))) break;
    announce_stage(run.campaign(), *place, console);
    if (!stage.is_under_way() && !(is_first && (wanted.is_ready || !test.recordings.empty()))) {
      console.say("Press Enter when the unit is ready, or type q to leave.");
      if (std::string line;
          !std::getline(console.in, line) || line.find_first_not_of(" \r") != std::string::npos)
        break;
    }
    Terminal terminal(test, console);
    bench.observer = terminal.observer(nullptr);
    if (!run.run(*place, is_first ? wanted.note : "", bench, terminal.stop()))
      return terminal.stop().stop_requested();
    bench.leave_stage();
  }
  return true;
}

}  // namespace

Options campaign_options(CampaignRequest& request) {
  return {{"--resume", "NUMBER", "Go on with this campaign of the history",
           [&](auto& text) { request.resumed = to_test_number(text); }},
          {"--stage", "N", "Turn to this stage and not the next; one that is done is run again",
           [&](auto& text) { request.stage = to_integer(text, 1, 10000); }},
          flag("--ready", "The unit is ready for the stage, so do not wait for Enter", request.is_ready),
          {"--take", "NUMBER", "Take this test or worksheet of the history for the stage",
           [&](auto& text) { request.taken = to_test_number(text); }},
          flag("--skip", "Skip the stage", request.skips),
          {"--note", "TEXT", "For the stage's line in the report, such as the chamber's reading",
           [&](auto& text) { request.note = text; }},
          flag("--show-file", "Print the campaign's file, to start your own from", request.shows_file)};
}

int run_campaign(const CampaignRequest& wanted, const Request& given, const Console& console) {
  if (wanted.shows_file) return show_campaign_file(wanted.name, console);
  Request request = given;
  const TestDescription& test = request.test;
  // The first word is a recording when a campaign is resumed.
  if (wanted.resumed && !wanted.name.empty())
    request.test.recordings.insert(request.test.recordings.begin(), wanted.name);
  const bool has_source = !test.recordings.empty() || !test.devices.empty() || test.has_transmitter();
  const bool runs = has_source || wanted.is_ready;
  const bool acts = runs || wanted.taken || wanted.skips || !wanted.note.empty();
  if (test.checking.is_extreme) throw InputError("--condition", "each stage of a campaign has its own");
  if (wanted.name.empty() && !wanted.resumed) {
    if (acts) throw InputError("campaign", "name one, or go on with one by --resume NUMBER");
    return list_campaigns(request.json, console);
  }
  if (wanted.skips && wanted.taken) throw InputError("--skip", "it does not go with --take");
  const std::filesystem::path history = TestHistory::usual_path();
  TestRecord record = wanted.resumed ? TestHistory(history).load(*wanted.resumed)
                                     : TestRecord{.started = std::chrono::system_clock::now(),
                                                  .plan = std::string(campaign::kPlanName),
                                                  .campaign = campaign::open_campaign(wanted.name)};
  if (!record.campaign)
    throw InputError("--resume", fmt::format("number {} is of the plan {}", record.id, record.plan));
  if (wanted.stage > record.campaign->stages.size())
    throw InputError("--stage", fmt::format("give 1 to {}", record.campaign->stages.size()));
  add_paperwork(test.paperwork, record.paperwork);
  if (wanted.resumed) TestHistory(history).store_paperwork(record.id, record.paperwork);
  bool has_radio = true;
  // Looking at one changes nothing, even while it runs elsewhere.
  if (acts) {
    CampaignRun run(history, wanted.resumed
                                 ? record.id
                                 : CampaignRun::begin(history, *record.campaign, record.paperwork));
    console.say(fmt::format("It is in the history; go on with it by --resume {}.", run.record().id));
    const std::optional<size_t> place =
        wanted.stage ? std::optional(*wanted.stage - 1) : run.campaign().next_stage();
    if ((wanted.taken || wanted.skips || !wanted.note.empty()) && !place)
      throw InputError("--stage", "every stage is done; say which is meant");
    if (wanted.taken) run.take(*place, *wanted.taken, wanted.note);
    if (wanted.skips) run.skip(*place, wanted.note);
    if (!wanted.taken && !wanted.skips && !runs) run.annotate(*place, wanted.note);
    if (!wanted.taken && !wanted.skips && runs) has_radio = run_stages(run, place, wanted, test, console);
    record = run.record();
  }
  if (!acts && !wanted.resumed && !request.json && request.reports.empty()) {
    console.out << record.campaign->title << "\n\n" << to_text(table_of(record));
    return kDone;
  }
  record.report = judge(record);
  const int status = conclude(record, request, console);
  if (const auto next = record.campaign->next_stage()) {
    announce_stage(*record.campaign, *next, console);
    const campaign::Stage& stage = record.campaign->stages[*next];
    if (stage.is_worksheet())
      console.say(fmt::format("Fill in `beaconbench worksheet {}`, and give its number here with --take.",
                              stage.plan));
  }
  return status != kFailed && !has_radio ? kBadInput : status;
}

}  // namespace bb::cli
