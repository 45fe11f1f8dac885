// Keeps the manual's table of clauses true.
#include <gtest/gtest.h>

#include <fstream>
#include <regex>
#include <set>

#include "app/campaigns/campaign_file.h"
#include "app/checks/limits.h"
#include "app/plans/plans.h"
#include "app/record/test_record.h"
#include "app/worksheets/worksheet.h"
#include "hw/text.h"

namespace bb::test {
namespace {

struct ClauseRow {
  std::string clause;
  std::string served_by;
};

std::vector<ClauseRow> clause_rows() {
  std::ifstream page(BEACONBENCH_SOURCE "/docs/clauses.md");
  const std::regex row(R"(\| ([^|]+) \| [^|]+ \| ([^|]+) \|)");
  std::vector<ClauseRow> rows;
  for (std::string line; std::getline(page, line);) {
    if (!line.starts_with("| ") || line.starts_with("| Clause |")) continue;
    std::smatch cells;
    EXPECT_TRUE(std::regex_match(line, cells, row)) << line;
    rows.push_back({cells[1], cells[2]});
  }
  return rows;
}

/// Each name in backquotes. One that is no check's has its kind before it, as in "plan quick".
std::vector<std::string> names_in_cell(const std::string& cell) {
  const std::regex quoted("(?:(plan|worksheet|campaign|item) )?`([^`]+)`", std::regex::icase);
  std::vector<std::string> names;
  for (std::sregex_iterator it(cell.begin(), cell.end(), quoted); it != std::sregex_iterator(); ++it)
    names.push_back((*it)[1].matched ? hw::lower_case((*it)[1]) + " " + (*it)[2].str() : (*it)[2]);
  return names;
}

std::set<std::string> all_that_can_serve() {
  std::set<std::string> names;
  for (const Limit& limit : all_limits()) names.emplace(limit.id);
  for (const Plan& plan : all_plans()) names.insert("plan " + std::string(plan.name));
  for (const WorksheetKind& kind : worksheet_kinds()) names.insert("worksheet " + std::string(kind.name));
  for (const campaign::Shipped& each : campaign::shipped())
    names.insert("campaign " + std::string(each.name));
  for (const ChecklistItem& item : checklist()) names.insert("item " + std::string(item.id));
  return names;
}

TEST(ClauseTable, NamesOnlyWhatExistsAndSaysWhyARowIsOpen) {
  const std::set<std::string> known = all_that_can_serve();
  const std::vector<ClauseRow> rows = clause_rows();
  ASSERT_GT(rows.size(), 140U);
  for (const ClauseRow& row : rows) {
    const std::vector<std::string> names = names_in_cell(row.served_by);
    for (const std::string& name : names) EXPECT_TRUE(known.contains(name)) << row.clause << ": " << name;
    const bool says_why =
        std::regex_search(row.served_by, std::regex(R"(\*\*Open: (it needs|no radio work))"));
    EXPECT_EQ(says_why, row.served_by.find("Open") != std::string::npos) << row.clause;
    EXPECT_TRUE(says_why || !names.empty()) << row.clause;
  }
}

TEST(ClauseTable, NamesEveryCheck) {
  std::set<std::string> named;
  for (const ClauseRow& row : clause_rows())
    std::ranges::copy(names_in_cell(row.served_by), std::inserter(named, named.end()));
  for (const Limit& limit : all_limits()) EXPECT_TRUE(named.contains(std::string(limit.id))) << limit.id;
}

}  // namespace
}  // namespace bb::test
