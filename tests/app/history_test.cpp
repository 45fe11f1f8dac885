#include "app/history/history.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <poll.h>
#include <sys/wait.h>

#include <csignal>

#include "app/bench/background_test.h"
#include "app/bench/demo.h"
#include "app/bench/simulation.h"
#include "app/history/packing.h"
#include "app/language/translate.h"
#include "app/output/json.h"
#include "app/report/exported_test.h"
#include "hw/host_clock.h"
#include "tests/app/awkward_test.h"
#include "tests/stand_ins/driven_clock.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

TEST(History, GivesBackWhatWasStoredAndComparesWithTheSameBeacon) {
  const Folder folder;
  TestHistory history(folder.path("h.sqlite"));
  TestRecord first = awkward_test();
  TestRecord other = first;
  TestRecord second = first;
  other.report->beacon->hex_id = "1C7C084B4EFFBFF";
  second.report->checks.back().verdict = Verdict::fail;
  for (TestRecord* test : {&first, &other, &second}) history.store(*test, 0);
  const TestRecord loaded = history.load(first.id);
  EXPECT_EQ(to_json(*loaded.report), to_json(*first.report));
  EXPECT_EQ(to_json(judge(loaded)), to_json(*first.report));
  for (size_t i = 0; i < first.timeline.events.size(); ++i)
    EXPECT_EQ(to_json(loaded.timeline.events.at(i)), to_json(first.timeline.events[i]));
  EXPECT_EQ(loaded.paperwork.beacon, first.paperwork.beacon);
  EXPECT_EQ(history.search("1c7c0 84b").size(), 1U);
  EXPECT_EQ(history.search("福栄").size(), 3U);
  EXPECT_EQ(history.search("' OR 1=1 --").size(), 0U);
  EXPECT_EQ(history.previous(second.id), first.id);
  EXPECT_EQ(compare(*first.report, *second.report).at(0).now.limit.id, second.report->checks.back().limit.id);
}

TEST(History, BitsThatWereInDoubtAreStillSoWhenTheTestIsJudgedAgain) {
  const Bits bits = Bits::from_hex("FFFED05AFE00000000015749FAD0");
  std::vector<double> llr(bits.size(), 50);
  llr[107] = llr[110] = 0.1;
  TestRecord test = awkward_test();
  Event& burst = test.timeline.events.back();
  burst.content = fgb::decode(bits, llr);
  ASSERT_THAT(burst.beacon()->doubtful_bits, testing::ElementsAre(108, 111));
  test.report = judge(test);
  const Folder folder;
  TestHistory history(folder.path("h.sqlite"));
  history.store(test, 0);
  EXPECT_EQ(check_in(judge(history.load(test.id)), "fgb.message").verdict, Verdict::inconclusive);

  auto older = nlohmann::json::from_cbor(pack(burst, false));
  ASSERT_EQ(older.erase("doubtful_bits"), 1U);
  const Event unpacked = unpack_event(nlohmann::json::to_cbor(older));
  EXPECT_THAT(unpacked.beacon()->doubtful_bits, testing::ElementsAre(108, 111));
  const TestRecord exported = report::load_export(folder.write("a.json", report::export_text(test)));
  EXPECT_THAT(exported.timeline.events.back().beacon()->doubtful_bits, testing::ElementsAre(108, 111));
}

TEST(History, ATestThatIsKilledKeepsWhatItHadHeard) {
  const Folder folder;
  const pid_t child = fork();
  if (child == 0) {
    const DrivenClock clock(folder.path("clock"));
    const auto simulation =
        std::make_shared<emulator::Simulation>(demo_scenario(Generation::second, plan_named("active")), 30);
    const BackgroundTest run({.plan = &plan_named("active"),
                              .simulated = std::bind_front(&emulator::Simulation::open, simulation),
                              .history = folder.path("h.sqlite")});
    while (simulation->now_s() < 75) hw::sleep_for(0.01);
    // It is stored now and then, and not at its end alone.
    while (TestHistory(folder.path("h.sqlite")).load(1).timeline.events.size() <= 10) poll(nullptr, 0, 20);
    raise(SIGKILL);
  }
  waitpid(child, nullptr, 0);
  const TestHistory history(folder.path("h.sqlite"));
  const TestHistory::Entry entry = history.search("").at(0);
  EXPECT_FALSE(entry.verdict);
  const TestRecord test = history.load(entry.id);
  EXPECT_EQ(test.report->beacon.value().hex_id, entry.identity);
  EXPECT_GT(test.timeline.events.size(), 10U);
  EXPECT_THAT(ids_with(*test.report, Verdict::fail), testing::IsEmpty());
}

TEST(History, ADamagedOrNewerFileIsLeftAsItIs) {
  const Folder folder;
  {
    const TestHistory made(folder.path("new.sqlite"));
  }
  // SQLite keeps the schema's version in bytes 60 to 63.
  for (const std::string& bytes :
       {std::string(5000, 'x'), read_file(folder.path("new.sqlite")).replace(63, 1, "\x7F")}) {
    const std::string path = folder.write("h.sqlite", bytes);
    EXPECT_THROW(TestHistory{path}, InputError);
    EXPECT_TRUE(read_file(path) == bytes);
  }
}

TEST(History, AFindingKeepsItsArgumentsAndSoItsTranslation) {
  const Folder folder;
  TestRecord test = awkward_test();
  test.report->notes = {plural("{} character to {}", "{} characters to {}", 2, "--gain {}"),
                        sentences({phrase("More {}, or a closer {}, would narrow it.", setting::kPackets,
                                          setting::kOutputLevel),
                                   phrase("It is the gap at {:.3f} s.", 2.0)})};
  TestHistory history(folder.path("h.sqlite"));
  history.store(test, 0);
  const Report loaded = *history.load(test.id).report;
  EXPECT_EQ(loaded.notes, test.report->notes);
  for (size_t i = 0; i < loaded.checks.size(); ++i) {
    EXPECT_EQ(loaded.checks[i].reason, test.report->checks[i].reason);
    EXPECT_EQ(title_of(loaded.checks[i].limit), title_of(test.report->checks[i].limit));
  }
}

}  // namespace
}  // namespace bb::test
