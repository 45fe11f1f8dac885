// The annual test and shore maintenance, on one radio that has never been calibrated.
#include "tests/live/chamber.h"

namespace bb::test {
namespace {

struct Fitting {
  std::string preset;
  std::string options;
  std::string model = "hackrf,ppm=12";
};

class Annual : public Chamber, public testing::WithParamInterface<Fitting> {};
INSTANTIATE_TEST_SUITE_P(
    , Annual,
    testing::Values(Fitting{"fgb-epirb-no-ais", "--fitted homer,gnss"},
                    Fitting{"sgb-plb", "--fitted homer,gnss"}, Fitting{"fgb-elt", "--fitted homer,243"},
                    Fitting{"fgb-elt-dt", "--fitted gnss"}, Fitting{"fgb-epirb", ""},
                    Fitting{"fgb-epirb-no-ais", "--fitted homer,gnss", "rtlsdr,ppm=-95,hand=2"},
                    Fitting{"sgb-epirb", "", "rtlsdr,ppm=95"}, Fitting{"sgb-epirb", "", "b200,flaws=10"}),
    [](const auto& test) {
      const std::string& model = test.param.model;
      std::string name = test.param.preset + "_on_" + model.substr(0, model.find(','));
      std::ranges::replace(name, '-', '_');
      return name;
    });

TEST_P(Annual, OneSelfTestPasses) {
  const Outcome check =
      converse("--mode self-test --duration 8 --preset " + GetParam().preset + radio("b200"),
               "check --plan annual --json --duration 15 " + GetParam().options + radio(GetParam().model));
  EXPECT_EQ(check.status, 0) << check.out;
  EXPECT_THAT(check.err, testing::Not(testing::ContainsRegex("another self-test|once more")));
}

using ShoreMaintenance = Chamber;

TEST_F(ShoreMaintenance, OneRadioHearsTheHomerBetweenBursts) {
  take_long_ticks();
  // An ELT(DT)'s bursts come soonest.
  const std::string profile = folder_.write("p.toml",
                                            "generation = 1\n[message]\ncountry = 431\nprotocol_code = "
                                            "9\n[burst]\nrise_s = 1e-4\nfall_s = 1e-4\n[homer]\n");
  const Outcome check = converse(
      "--position 35,139 --mode self-test --at 6:on --at 28:ready --at 34:self-test --duration 41 "
      "--profile " +
          profile + radio("b200"),
      "check --plan shore-maintenance --json --duration 42 --fitted homer,gnss" + radio("b200"));
  EXPECT_THAT(ids_with(check, "fail"), testing::IsEmpty()) << check.out;
  EXPECT_THAT(ids_with(check, "pass"),
              testing::IsSupersetOf(
                  {"maintenance.self_tests", "maintenance.position", "homer.present", "homer.sweep_rate_hz"}))
      << check.out;
}

}  // namespace
}  // namespace bb::test
