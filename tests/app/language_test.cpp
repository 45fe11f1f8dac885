#include <gmock/gmock.h>

#include <regex>
#include <set>

#include "app/checks/limits.h"
#include "app/language/translate.h"
#include "app/model/stored_text.h"
#include "blocks/messages/small_craft_call.h"
#include "tests/app/english.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

/// Each English text of a catalogue with its translations, as gettext's own program reads them.
std::vector<std::pair<std::string, std::string>> entries_of(Language which) {
  const std::string lines =
      run_shell("msgexec -i " BEACONBENCH_SOURCE "/app/language/" + std::string(which.code) +
                R"(.po sh -c 'printf "%s\036" "$MSGEXEC_MSGID"; cat; printf "\037"')")
          .out;
  std::vector<std::pair<std::string, std::string>> entries;
  for (const std::string& line : split(lines, '\037')) {
    const size_t middle = line.find('\036');
    if (middle > 0) entries.emplace_back(line.substr(0, middle), line.substr(middle + 1));
  }
  return entries;
}

/// Each placeholder with its number and its format, and whether there is a mnemonic.
std::set<std::string> placeholders_in(const std::string& text) {
  static const std::regex placeholder(R"(\{(\d*)([^}]*)\}|%\d|&)");
  std::set<std::string> found;
  int next = 0;
  for (std::sregex_iterator match(text.begin(), text.end(), placeholder), end; match != end; ++match) {
    const std::smatch& parts = *match;
    found.insert(!parts[1].matched
                     ? parts.str()
                     : (parts[1].length() > 0 ? parts.str(1) : std::to_string(next++)) + parts.str(2));
  }
  return found;
}

TEST(Languages, EveryTranslationKeepsItsPlaceholders) {
  for (const Language each : languages()) {
    if (each == kEnglish) continue;
    const auto entries = entries_of(each);
    EXPECT_GT(entries.size(), 1000U);
    for (const auto& [text, translation] : entries)
      EXPECT_EQ(placeholders_in(translation), placeholders_in(text)) << each.code << ": " << text;
  }
}

TEST(Languages, ACountChoosesThePluralAndASettingIsAnOptionOrAControl) {
  const auto lost = [](int count) {
    return plural("{} character to {}", "{} characters to {}", count, "Report");
  };
  EXPECT_EQ(english(lost(1)), "1 character to Report");
  EXPECT_EQ(tr(lost(2)), "2 characters to Report");
  const Phrase remedy = phrase("it is for a radio, given with {}", setting::kDevice);
  EXPECT_EQ(english(remedy), "it is for a radio, given with --device");
  EXPECT_EQ(tr(remedy), "it is for a radio, given with “Source”");
  const InLanguage japanese(to_language("ja"));
  EXPECT_EQ(tr(lost(1)), "Report 宛て 1 キャラクタ");
  EXPECT_EQ(tr(lost(2)), "Report 宛て 2 キャラクタ");
  EXPECT_EQ(english(lost(2)), "2 characters to Report");
}

TEST(Japanese, NoTextIsLeftInEnglish) {
  const InLanguage japanese(to_language("ja"));
  for (const auto& [text, translation] : entries_of(language()))
    EXPECT_EQ(english_in(translation), "") << text;
  for (const Limit& limit : all_limits()) {
    for (const Phrase& text : {title_of(limit), limit_text(limit), looked_up(limit.clause)})
      EXPECT_EQ(english_in(tr(text)), "") << limit.id;
  }
}

TEST(Japanese, FindingsKeepTheirNumbersAndQuotedText) {
  const Phrase finding =
      sentences({phrase("The burst at {:.3f} s {}.", 1.5, phrase("has time-out {} where {} is due", 3, 2)),
                 phrase("Not known."), phrase("Whole bursts heard: {}.", 8)});
  EXPECT_EQ(tr(finding),
            "The burst at 1.500 s has time-out 3 where 2 is due. Not known. Whole bursts heard: 8.");
  const InLanguage japanese(to_language("ja"));
  EXPECT_EQ(tr(finding),
            "1.500 s のバースト: タイムアウトが 2 であるべきところ 3 です。Not known.完全に受信したバースト: "
            "8 回。");
  EXPECT_EQ(tr("Standard location, EPIRB with serial number"), "標準位置プロトコル（EPIRB、シリアル番号）");
  EXPECT_EQ(tr(craft::describe_station("1700004062")), "1700004062: 東京、番号 406、その他の船舶");
  EXPECT_EQ(tr(phrase("says \"{}\" instead of {}", "Report", "{0}")),
            "テキストが {0} でなく \"Report\" です");
}

TEST(StoredText, GivesTheSameEnglishAndNamesControlsForOptions) {
  for (const char* text : {"", "a {b} --new}", "--transmitter-gain --transmitters --", "give --expect-id."})
    EXPECT_EQ(english(from_english(text)), text);
  EXPECT_EQ(tr(from_english("{Give} --transmitter-gain, not --gains.")),
            "{Give} “Transmitter's gain”, not --gains.");
}

TEST(Japanese, TheReportIsTranslatedButNotTheUsersTextOrTheJson) {
  const Folder folder;
  ASSERT_EQ(run_cli({"demo", "--out", folder.path("d")}).status, 0);
  const Outcome outcome =
      run_cli({"check", "--plan", "self-test", folder.path("d"), "--language", "ja", "--vessel", "Report",
               "--json", "--report", folder.path("r.html"), "--report", folder.path("r.pdf")});
  EXPECT_THAT(outcome.out, testing::HasSubstr("The radio's level is not calibrated"));
  using testing::HasSubstr;
  EXPECT_THAT(read_file(folder.path("r.html")),
              testing::AllOf(HasSubstr("lang=\"ja\""), HasSubstr(">Report<"), HasSubstr("占有周波数帯幅"),
                             testing::Not(HasSubstr("calibrated")), testing::Not(HasSubstr("Lanyard"))));
  EXPECT_THAT(run_shell("pdftotext " + folder.path("r.pdf") + " -").out, HasSubstr("試験成績書"));
  EXPECT_EQ(language(), kEnglish);
}

}  // namespace
}  // namespace bb::test
