#include <gmock/gmock.h>

#include <regex>

#include "app/checks/limits.h"
#include "app/language/translate.h"
#include "tests/app/english.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

/// The string literals of the files, adjacent ones joined, each with the text before it.
std::vector<std::pair<std::string, std::string>> literals_in(std::initializer_list<const char*> folders) {
  std::vector<std::pair<std::string, std::string>> found;
  for (const std::string folder : folders) {
    for (const auto& file : std::filesystem::recursive_directory_iterator(BEACONBENCH_SOURCE "/" + folder)) {
      if (file.path().extension() != ".cpp" && file.path().extension() != ".h") continue;
      std::string before;
      const std::string code = read_file(file.path());
      for (size_t i = 0; i < code.size(); ++i) {
        if (code.compare(i, 2, "//") == 0) i = code.find('\n', i);
        if (code.compare(i, 3, "'\"'") == 0) i += 3;
        if (code[i] != '"') {
          if (std::isspace(code[i]) == 0) before += code[i];
          continue;
        }
        if (!before.empty()) found.emplace_back(std::exchange(before, ""), "");
        while (++i < code.size() && code[i] != '"')
          found.back().second += code[i] != '\\' ? code[i] : code[++i] == 'n' ? '\n' : code[i];
      }
    }
  }
  return found;
}

TEST(Japanese, EveryLabelIsTranslatedAndKeepsItsPlaceholders) {
  const InLanguage japanese(Language::japanese);
  int count = 0;
  for (const auto& [before, text] : literals_in({"app", "ui"})) {
    if (!before.ends_with("tr(") || before.ends_with("str(")) continue;
    ++count;
    EXPECT_EQ(english_in(tr(text)), "") << text;
    for (const char* mark : {"%1", "%2", "{", "&"})
      EXPECT_EQ(tr(text).find(mark) == std::string::npos, text.find(mark) == std::string::npos) << text;
  }
  EXPECT_GT(count, 300);
}

TEST(Japanese, EverySentenceOfTheChecksIsTranslated) {
  const InLanguage japanese(Language::japanese);
  int count = 0;
  for (const auto& [before, text] : literals_in({"app/checks", "app/worksheets"})) {
    // Those that are made of several parts are seen whole in the tests of faults.
    if (!text.ends_with('.') || std::isupper(text[0]) == 0 || text.find("{} {}") != std::string::npos ||
        text.find("{}; listen") != std::string::npos || text.find("{}{}") != std::string::npos ||
        text.find("s{}") != std::string::npos)
      continue;
    ++count;
    const std::string timed =
        std::regex_replace(text, std::regex(R"(^The (burst|pulse|report) \{\})"), "The $1 at 1 s");
    EXPECT_EQ(english_in(localised(std::regex_replace(timed, std::regex(R"(\{[^}]*\})"), "1"))), "") << text;
  }
  EXPECT_GT(count, 180);
  for (const Limit& limit : all_limits()) {
    EXPECT_NE(tr(limit.id), limit.id);
    EXPECT_EQ(english_in(localised(limit_text(limit))), "") << limit.id;
  }
}

TEST(Japanese, FindingsKeepTheirNumbersAndQuotedText) {
  const std::string finding =
      "The burst at 1.500 s has time-out 3 where 2 is due. Not known. Whole bursts heard: 8.";
  EXPECT_EQ(localised(finding), finding);
  const InLanguage japanese(Language::japanese);
  EXPECT_EQ(localised(finding),
            "1.500 s のバースト: タイムアウトが 2 であるべきところ 3 です。Not known. "
            "完全に受信したバースト: 8 回。");
  EXPECT_EQ(localised("Standard location, EPIRB with serial number"),
            "標準位置プロトコル（EPIRB、シリアル番号）");
  EXPECT_EQ(localised("1700004062: Tokyo, number 406, other vessel"),
            "1700004062: 東京、番号 406、その他の船舶");
  EXPECT_EQ(localised("says \"test\" instead of {0}"), "テキストが {0} でなく \"test\" です");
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
  EXPECT_EQ(language(), Language::english);
}

}  // namespace
}  // namespace bb::test
