// Recordings and messages as other people and other programs make them.
#include "blocks/fgb/codec.h"
#include "blocks/fgb/modulator.h"
#include "hw/recording.h"
#include "tests/end_to_end/json_lines.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kCaseMessage = "FFFE2F9AFE00002A23517E7D48778C030110";

std::string case_path(const std::string& name) { return data_path("cases/" + name); }

void expect_case_message(const std::vector<std::string>& arguments) {
  const std::vector<json> events = decode(arguments);
  ASSERT_EQ(events.size(), 1U) << arguments[0];
  EXPECT_EQ(events[0]["message"], kCaseMessage) << arguments[0];
  EXPECT_EQ(events[0]["corrected_bits"], 0) << arguments[0];
}

Signal burst_at(double offset_hz, double noise_density, double t_s = 0.2) {
  return record({{fgb::modulate(Bits::from_hex(kCaseMessage)), 406.04e6 + offset_hz, {.t_s = t_s}}},
                {"", 406.04e6, 48e3, 0.9, noise_density});
}

TEST(OtherPrograms, EveryCaseGivesItsRightAnswer) {
  REQUIRE_DATA("cases");
  for (const char* name : {"handheld.wav", "sdrangel.sdriq", "archive.sigmf", "phone.mp3"})
    expect_case_message({case_path(name)});
  expect_case_message({case_path("noiseless.cf32"), "--rate", "48k"});
  EXPECT_NEAR(decode({case_path("noiseless.cf32"), "--rate", "48k"}).at(0)["duration_s"], 0.52, 0.001);
  // The roar after its burst must turn no bit.
  const json tailed = decode({case_path("noisy-tail.wav")}).at(0);
  EXPECT_EQ(tailed["message"], "FFFED05AFE00000000015749FAD0");
  EXPECT_EQ(tailed["corrected_bits"], 0);
  EXPECT_FALSE(tailed.contains("doubtful_bit_numbers"));
  const std::vector<json> frames = decode({case_path("ais-no-centre.wav")});
  ASSERT_EQ(frames.size(), 1U);
  EXPECT_EQ(frames[0]["mmsi"], 974000001);
  EXPECT_THAT(run_cli({"aivdm", case_path("plotter.nmea")}).out, HasSubstr("974000001"));
  EXPECT_THAT(decode({case_path("noise-only.cs16"), "--rate", "48k", "--center", "406.037M"}),
              testing::IsEmpty());

  const json factor = decode({case_path("overmodulated")}).at(0)["measurements"]["modulation_factor"];
  EXPECT_NEAR(factor["value"], 1, factor["uncertainty"]);
  const Outcome judged = run_cli({"check", "--plan", "self-test", "--json", case_path("overmodulated")});
  EXPECT_THAT(ids_with(judged, "fail"), Not(testing::Contains("homer.modulation_factor")));
  EXPECT_THAT(judged.out, HasSubstr("The homer is overmodulated"));
}

TEST(OtherPrograms, SatDumpsFilesAreKnownByTheirNames) {
  const Folder folder;
  for (const std::string number : {"s16", "s8", "u8", "f32"}) {
    expect_case_message({folder.write("2026-03-01_12-00-00_48000SPS_406040000Hz." + number,
                                      pack(burst_at(3000, noise_for(70)), "c" + number))});
  }
}

TEST(OtherPrograms, AWavThatWasConvertedToSigmfIsReadAsIAndQWhateverItsTime) {
  const Folder folder;
  const std::string sound = wav(burst_at(3000, noise_for(70)), "cs16", 2);
  folder.write("r.wav", sound + "LIST\x7F\x7F\x7F\x7F\x7F");
  for (const std::string time : {"", "2026-03-01T12:00:00.000000+00:00Z"}) {
    const std::string meta = folder.write(
        "r.sigmf-meta",
        R"({"global": {"core:datatype": "ri16_le", "core:num_channels": 2, "core:sample_rate": 48000,
            "core:dataset": "r.wav", "core:trailing_bytes": 9},
            "captures": [{"core:sample_start": 0, "core:header_bytes": 44, "core:datetime": ")" +
            time + "\"}]}");
    expect_case_message({meta});
    EXPECT_NEAR(decode({meta}).at(0)["measurements"]["offset_hz"]["value"], 3000, 1);
    EXPECT_EQ(run_cli({"decode", meta}).err, "");
  }
}

TEST(OtherPrograms, AnArchiveGivesEveryRecordingInItAndSaysWhenItIsCut) {
  const Folder folder;
  const std::string long_name(120, 'n');
  for (const std::string& name : {std::string("a"), long_name}) {
    folder.write(name + ".sigmf-data", pack(burst_at(3000, noise_for(70)), "cs16"));
    folder.write(name + ".sigmf-meta",
                 R"({"global": {"core:datatype": "ci16_le", "core:sample_rate": 48000}})");
  }
  for (const std::string format : {"gnu", "pax"}) {
    ASSERT_EQ(
        run_shell("cd " + folder.path() + " && tar --format=" + format + " -cf r.sigmf ./*-meta ./*-data")
            .status,
        0);
    EXPECT_EQ(decode({folder.path("r.sigmf")}).size(), 2U) << format;
  }
  const std::string whole = read_file(folder.path("r.sigmf"));
  EXPECT_THAT(run_cli({"decode", folder.write("cut.sigmf", whole.substr(0, whole.size() - 40000))}).err,
              HasSubstr("cut short"));
  EXPECT_THAT(run_cli({"decode", folder.write("cut.sigmf", whole.substr(0, 30000))}).err,
              HasSubstr("lacks its data file"));
}

TEST(OtherPrograms, AiffIsReadAndAPhonesM4aGetsAdviceToConvertIt) {
  REQUIRE_DATA("cases");
  const Folder folder;
  std::string samples = read_file(case_path("handheld.wav")).substr(44);
  for (size_t i = 0; i + 1 < samples.size(); i += 2) std::swap(samples[i], samples[i + 1]);
  const auto number = [](size_t value, int bytes) {
    std::string text;
    while (bytes-- > 0) text += static_cast<char>(value >> (8 * bytes));
    return text;
  };
  // The rate is an 80-bit float, taken from the WAV header.
  const auto rate_hz =
      static_cast<size_t>(hw::open_recordings({case_path("handheld.wav")}, {})[0]->info().rate_hz);
  const std::string body = "AIFFCOMM" + number(18, 4) + number(1, 2) + number(samples.size() / 2, 4) +
                           number(16, 2) + number(16382 + std::bit_width(rate_hz), 2) +
                           number(rate_hz << std::countl_zero(rate_hz), 8) + "SSND" +
                           number(samples.size() + 8, 4) + number(0, 8) + samples;
  expect_case_message({folder.write("r.aiff", "FORM" + number(body.size(), 4) + body)});

  const Outcome refused = run_cli({"decode", folder.write("r.m4a", number(32, 4) + "ftypM4A " + samples)});
  EXPECT_THAT(refused.err, testing::AllOf(HasSubstr("ffmpeg"), Not(HasSubstr("--format"))));
}

TEST(OtherPrograms, AComputedBurstAtZeroHertzIsReadAndADeadRadioIsStillCaught) {
  const Folder folder;
  for (const std::string format : {"cf32", "cs16", "cs8"}) {
    for (const double t_s : {-0.01, 0.001, 0.2}) {
      const std::string path =
          folder.write("r." + format, pack(burst_at(0, 0, t_s).cut(0, t_s + 0.53), format));
      expect_case_message({path, "--rate", "48k"});
    }
    // Its carrier is a whole number of the stretches in which noise is looked for, and its edges are sharp.
    Signal sharp = {std::vector<Sample>(7679, 0.5), 48e3};
    const Bits bits = Bits::from_hex(kCaseMessage);
    for (int half = 0; half < 2 * bits.size(); ++half)
      sharp.samples.insert(sharp.samples.end(), 60,
                           std::polar(0.5F, bits.bit(half / 2 + 1) == (half % 2 == 0) ? 1.1F : -1.1F));
    for (int more = 0; more < 3; ++more) {
      expect_case_message({folder.write("r." + format, pack(sharp, format)), "--rate", "48k"});
      sharp.samples.insert(sharp.samples.begin(), 0.5);
    }
    Signal stuck = burst_at(0, noise_for(90), -0.01);
    std::fill(stuck.samples.begin() + 1000, stuck.samples.begin() + 5000, stuck.samples[1000]);
    EXPECT_THAT(run_cli({"decode", folder.write("r." + format, pack(stuck, format)), "--rate", "48k"}).err,
                HasSubstr("dead radio"));
  }
}

TEST(OtherPrograms, NoEventNamesABandThatItsFrequencyContradicts) {
  const Folder folder;
  Signal signal = burst_at(3000, noise_for(70));
  const std::string burst = folder.write("r.cs16", pack(signal, "cs16"));
  EXPECT_THAT(run_cli({"decode", burst, "--rate", "48k", "--center", "433.9M"}).out,
              testing::AllOf(HasSubstr("1st gen."), Not(HasSubstr("406 MHz"))));
  const Waveform carrier = {0, 0.5, [](double) { return Complex(1); }};
  signal = record({{carrier, 2000, {.t_s = 0.3}}}, {"", 0, 48e3, 1.2, noise_for(70)});
  EXPECT_THAT(
      run_cli({"decode", folder.write("r.cs16", pack(signal, "cs16")), "--rate", "48k", "--center", "156.8M"})
          .out,
      testing::AllOf(HasSubstr("plain carrier"), Not(HasSubstr("121.5"))));
}

TEST(OtherPrograms, OnlyWhatT001ProtectsIsCorrected) {
  const std::string orbitography = "FFFE2FCE3000000000000DBD0E4022417500";
  const Outcome answer = run_cli({"hex", "--json", orbitography});
  EXPECT_EQ(json::parse(answer.out)["message"], orbitography);
  EXPECT_THAT(answer.out, Not(HasSubstr("confirm")));

  // A serial user-location message, whose second field of zeros is a codeword.
  Bits bits = Bits::from_hex("FFFE2FD6E680400220200965525000000000");
  fgb::bch1().seal(bits);
  bits.set(107, 144, 0);
  const json origin = json::parse(run_cli({"hex", "--json", bits.hex()}).out);
  EXPECT_EQ(origin["latitude"], 0);
  EXPECT_EQ(origin["longitude"], 0);

  // After a short message the same zeros are padding, and not worth a note.
  bits.flip(25);
  fgb::bch1().seal(bits);
  EXPECT_THAT(run_cli({"hex", "--json", bits.hex()}).out, Not(HasSubstr("left out")));
}

TEST(OtherPrograms, FullWidthDigitsAreReadAndAnEndlessLineIsRefused) {
  EXPECT_EQ(run_cli({"hex", "３５ＦＣ０", "０００５４", "ｆｆｂｆｆ"}).out,
            run_cli({"hex", "35FC000054FFBFF"}).out);
  const Outcome answer =
      run_cli({"hex", "--json", "-"}, "35FC000054FFBFF" + std::string(1 << 20, ' ') + "F\n35FC000054FFBFF\n");
  EXPECT_THAT(answer.err, HasSubstr("line 1: the line is longer than 4096"));
  EXPECT_THAT(answer.out, HasSubstr("Japan"));
  EXPECT_LT(answer.out.size(), 10000U);
}

TEST(OtherPrograms, Message27GivesThePositionThatGpsdReads) {
  REQUIRE_DATA("vectors/sample.aivdm");
  const std::string listed = run_cli({"aivdm", data_path("vectors/sample.aivdm")}).out;
  EXPECT_THAT(listed, HasSubstr("87.06500 N, 154.20167 W"));
  EXPECT_THAT(listed, HasSubstr("4.84000 N, 137.02333 E"));
}

}  // namespace
}  // namespace bb::test
