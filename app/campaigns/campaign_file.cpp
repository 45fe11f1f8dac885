#include "app/campaigns/campaign_file.h"

#include <algorithm>
#include <utility>

#include "app/checks/interference.h"
#include "app/emulator/profile_table.h"
#include "app/model/named.h"
#include "app/model/parse.h"
#include "app/plans/plans.h"
#include "app/worksheets/worksheet.h"
#include "hw/input_error.h"
#include "hw/text.h"

namespace bb::campaign {
namespace {

using namespace std::string_view_literals;
using emulator::ProfileTable;

constexpr Shipped kShipped[] = {
#include "campaigns.inc"
};
constexpr double kLongestH = 24 * 365;

void read_plan(ProfileTable& table, Stage& stage) {
  const auto plan_name = table.text("plan");
  const auto worksheet = table.text("worksheet");
  stage.plan = plan_name.value_or(worksheet.value_or(""));
  stage.packet_case = table.text("case").value_or("");
  stage.duration_s = table.number("duration_s", 0.1, 1e7);
  for (const std::string& id : split(table.text("must_judge").value_or(""), ' ')) {
    if (!id.empty()) stage.must_judge.push_back(id);
  }
  // A misspelt key is the cause of whatever else is missing.
  table.finish();
  for (const std::string& id : stage.must_judge) {
    if (std::ranges::count(all_limits(), id, &Limit::id) == 0)
      table.fail("must_judge", phrase("no check is called {}", id));
  }
  const Plan* plan = find_plan(stage.plan);
  if (!stage.packet_case.empty() && stage.plan != "packet-error")
    table.fail("case", phrase("this plan has no cases"));
  if (plan_name && worksheet)
    table.fail("worksheet", phrase("a stage has a plan or a worksheet, and not both"));
  if (plan_name && plan == nullptr) table.fail("plan", phrase("give one of {}", names_of(all_plans())));
  if (worksheet && std::ranges::count(worksheet_kinds(), *worksheet, &WorksheetKind::name) == 0)
    table.fail("worksheet", phrase("give one of {}", names_of(worksheet_kinds())));
  if (!stage.packet_case.empty() && !is_packet_case(stage.packet_case))
    table.fail("case", phrase("give one of {}", packet_case_names()));
  const bool needs_operator = worksheet || (plan != nullptr && plan->needs_operator());
  // Nobody would be there to vouch for the shield.
  if (needs_operator && (stage.follows || stage.at_h != std::vector{0.0}))
    table.fail(stage.follows ? "follows" : "at_h",
               phrase("this plan or worksheet needs the operator; put the wait in a stage before it"));
  if (stage.plan.empty() && (stage.at_h.size() != 1 || stage.at_h[0] == 0))
    table.fail("plan", phrase("give a plan, a worksheet, or the one time that the stage waits for"));
}

Stage read_stage(ProfileTable table) {
  Stage stage{.title = table.text("title").value_or(""),
              .clause = table.text("clause").value_or(""),
              .action = table.text("action").value_or(""),
              .temperature_c = table.number("temperature_c", -100, 200),
              .humidity_percent = table.number("humidity_percent", 0, 100),
              .supply_percent = table.number("supply_percent", -100, 100),
              .is_extreme = table.choice("condition", {"normal", "extreme"}) == 1,
              .at_h = table.numbers("at_h", 0, kLongestH).value_or(std::vector{0.0}),
              .judged_from_h = table.number("judged_from_h", 0, kLongestH).value_or(0),
              .most_gap_h = table.number("most_gap_h", 0.001, kLongestH),
              .follows = table.flag("follows").value_or(false),
              .is_optional = table.flag("optional").value_or(false),
              .is_movable = table.flag("movable").value_or(false),
              .is_other_sample = table.flag("other_sample").value_or(false)};
  if (hw::trimmed(stage.title).empty()) table.fail("title", phrase("it is missing"));
  if (stage.at_h.empty() || std::ranges::adjacent_find(stage.at_h, std::greater_equal()) != stage.at_h.end())
    table.fail("at_h", phrase("give one or more times, in rising order"));
  if (stage.judged_from_h > stage.at_h.back()) table.fail("judged_from_h", phrase("no test would be judged"));
  for (double before_h = 0; const double at_h : stage.at_h) {
    if (at_h - std::exchange(before_h, at_h) > stage.most_gap_h.value_or(kLongestH))
      table.fail("most_gap_h", phrase("the stage's own times lie further apart"));
  }
  read_plan(table, stage);
  return stage;
}

}  // namespace

std::span<const Shipped> shipped() { return kShipped; }

Campaign parse_campaign(const std::string& text, const std::string& name) {
  const toml::table document = emulator::parse_toml(text, name);
  ProfileTable root(document, name, "");
  if (root.integer("version", 1, 9999) > kCampaignVersion)
    root.fail("version",
              phrase("this release reads up to version {}; use a newer BeaconBench", kCampaignVersion));
  Campaign campaign{root.text("title").value_or("")};
  if (const auto rules = root.choice("rules", {"cospas-sarsat", "epirb", "radio-tests"}))
    campaign.rules = static_cast<Rules>(*rules);
  const std::vector<ProfileTable> tables = root.tables("stage");
  root.finish();
  if (hw::trimmed(campaign.title).empty()) root.fail("title", phrase("it is missing"));
  if (tables.empty()) root.fail("stage", phrase("it is missing"));
  std::ranges::transform(tables, std::back_inserter(campaign.stages), read_stage);
  return campaign;
}

Campaign open_campaign(const std::string& name) {
  if (const auto* known = std::ranges::find(kShipped, name, &Shipped::name); known != std::end(kShipped))
    return parse_campaign(std::string(known->text), name);
  if (std::error_code ignored; !std::filesystem::exists(name, ignored))
    throw InputError(name, phrase("it is no file, and none of {}", names_of(kShipped)));
  return parse_campaign(hw::read_text_file(name), name);
}

}  // namespace bb::campaign
