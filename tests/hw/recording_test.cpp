#include "hw/recording.h"

#include <gmock/gmock.h>

#include "hw/input_error.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

using hw::Content;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Recording : public testing::Test {
 protected:
  std::unique_ptr<hw::Source> open(const std::string& name, const std::string& bytes,
                                   const hw::RecordingHints& hints = {}) {
    return std::move(hw::open_recordings({folder_.write(name, bytes)}, hints).front());
  }

  std::unique_ptr<hw::Source> open_sigmf(const std::string& global, const std::string& captures,
                                         const std::string& data) {
    folder_.write("r.sigmf-data", data);
    return open("r.sigmf-meta", R"({"global": {"core:datatype": "ci16_le", "core:sample_rate": 10000)" +
                                    global + R"(}, "captures": [)" + captures + "]}");
  }

  std::string refusal(const std::string& name, const std::string& bytes,
                      const hw::RecordingHints& hints = {}) {
    try {
      open(name, bytes, hints);
    } catch (const InputError& error) {
      return error.what();
    }
    return "it was opened";
  }

  void expect_noise(hw::Source& source, double within) {
    const Signal read = read_all(source);
    ASSERT_EQ(read.size(), noise_.size());
    for (long i = 0; i < read.size(); i += 97)
      ASSERT_LT(std::abs(read.samples[i] - noise_.samples[i]), within) << i;
    EXPECT_THAT(source.warnings(), testing::IsEmpty());
  }

  /// Each capture's first sample, start and centre.
  static std::vector<std::tuple<size_t, double, double>> captures_of(hw::Source& source) {
    std::vector<std::tuple<size_t, double, double>> captures;
    std::vector<Sample> buffer(333);
    size_t position = 0;
    for (hw::Block block; (block = source.read(buffer)).count > 0; position += block.count) {
      if (block.capture)
        captures.emplace_back(position, block.capture->start_s, block.capture->center_hz.value_or(0));
    }
    return captures;
  }

  Folder folder_;
  Signal noise_ = record({}, {"", 0, 48e3, 0.5, 1e-6});
};

TEST_F(Recording, ReadsEachRawFormatByOptionOrByExtension) {
  for (const auto& [format, within] :
       {std::pair{"cu8", 0.012}, {"cs8", 0.006}, {"cs16", 3e-5}, {"cf32", 1e-9}}) {
    SCOPED_TRACE(format);
    expect_noise(*open("a.bin", pack(noise_, format), {48e3, {}, format}), within);
    expect_noise(*open(std::string("a.") + format, pack(noise_, format), {48e3}), within);
  }
  expect_noise(*open("floats.iq", pack(noise_, "cf32"), {48e3}), 1e-9);
}

TEST_F(Recording, ReadsWavAndRf64AtEveryDepth) {
  for (const bool rf64 : {false, true}) {
    for (const auto& [format, within] :
         {std::pair{"cu8", 0.006}, {"cs16", 3e-5}, {"cs24", 2e-7}, {"cf32", 1e-9}}) {
      SCOPED_TRACE(format);
      const auto source = open("a.wav", wav(noise_, format, 2, rf64), {{}, 406e6});
      EXPECT_EQ(source->info().rate_hz, 48e3);
      EXPECT_EQ(source->info().content, Content::iq);
      expect_noise(*source, within);
    }
  }
}

TEST_F(Recording, TakesRateAndCentreFromOtherProgramsNames) {
  const auto read = [&](const std::string& name, const std::string& bytes) {
    const hw::SourceInfo info = open(name, bytes)->info();
    return std::tuple(info.rate_hz, info.centers_hz.at(0).value_or(0), info.content);
  };
  const std::string stereo = wav(noise_, "cs16", 2);
  EXPECT_EQ(read("gqrx_20260301_120000_406037000_1800000_fc.raw", pack(noise_, "cf32")),
            std::tuple(1.8e6, 406.037e6, Content::iq));
  EXPECT_EQ(read("gqrx_20260301_120000_161975000.wav", stereo),
            std::tuple(48e3, 161.975e6, Content::stereo_audio));
  EXPECT_EQ(read("SDRSharp_20260301_120000Z_406040000Hz_IQ.wav", stereo),
            std::tuple(48e3, 406.04e6, Content::iq));
  EXPECT_EQ(read("SDRSharp_20140301_120000Z_121500kHz_IQ.wav", stereo),
            std::tuple(48e3, 121.5e6, Content::iq));
  EXPECT_EQ(read("SDRSharp_20260301_120000Z_406040000Hz_AF.wav", stereo),
            std::tuple(48e3, 406.04e6, Content::stereo_audio));
  EXPECT_EQ(read("baseband_162000000Hz_12-00-00_01-03-2026.wav", stereo),
            std::tuple(48e3, 162e6, Content::iq));
  EXPECT_EQ(read("audio_162025000Hz_12-00-00_01-03-2026.wav", stereo),
            std::tuple(48e3, 162.025e6, Content::stereo_audio));
  EXPECT_EQ(read("g001_406.04M_250k.cu8", pack(noise_, "cu8")), std::tuple(250e3, 406.04e6, Content::iq));
  folder_.write("BBD_0001.TXT", "\xEF\xBB\xBFsample_rate=500000\r\ncenter_frequency=406040000\r\n");
  EXPECT_EQ(read("BBD_0001.C16", pack(noise_, "cs16")), std::tuple(500e3, 406.04e6, Content::iq));
  const std::string auxi =
      std::string("auxi\x24\0\0\0", 8) + std::string(32, '\0') + std::string("\x80\xEC\xA7\x09", 4);
  EXPECT_EQ(read("renamed.wav", wav(noise_, "cs16", 2, false, auxi)), std::tuple(48e3, 162e6, Content::iq));
}

TEST_F(Recording, OptionsOutrankTheName) {
  const hw::SourceInfo info =
      open("gqrx_20260301_120000_406037000_1800000_fc.raw", pack(noise_, "cf32"), {96e3, 162e6})->info();
  EXPECT_EQ(info.rate_hz, 96e3);
  EXPECT_EQ(info.centers_hz.at(0), 162e6);
}

TEST_F(Recording, TellsStereoAudioFromIAndQ) {
  Signal same = noise_;
  Signal left = noise_;
  for (Sample& sample : same.samples) sample.imag(sample.real());
  for (Sample& sample : left.samples) sample.imag(0);
  EXPECT_EQ(open("a.wav", wav(same, "cs16", 2))->info().content, Content::stereo_audio);
  EXPECT_EQ(open("a.wav", wav(left, "cs16", 2), {{}, 406e6})->info().content, Content::stereo_audio);
  EXPECT_EQ(open("a.wav", wav(noise_, "cs16", 2))->info().content, Content::iq_or_stereo_audio);
  EXPECT_EQ(open("a.wav", wav(noise_, "cs16", 1))->info().content, Content::mono_audio);
}

TEST_F(Recording, SigmfCapturesKeepTheirTimesAndThoseThatFollowOnAreJoined) {
  const auto source = open_sigmf(
      "", R"({"core:sample_start": 0, "core:frequency": 121.5e6, "core:datetime": "2026-03-01T12:00:00Z"},
      {"core:sample_start": 1000, "core:datetime": "2026-03-01T12:00:00.1Z"},
      {"core:sample_start": 2000, "core:frequency": 162e6},
      {"core:sample_start": 5000, "core:frequency": 406e6, "core:datetime": "2026-03-01T12:00:50.25Z"})",
      pack(noise_, "cs16"));
  EXPECT_THAT(captures_of(*source), ElementsAre(std::tuple(0, 0, 121.5e6), std::tuple(2000, 0.2, 162e6),
                                                std::tuple(5000, 50.25, 406e6)));
}

TEST_F(Recording, SigmfGlimpsesKeepTheirOrderAndMustBeLongEnoughToLookAt) {
  const auto open_glimpses = [&](const std::string& count) {
    return open_sigmf(
        R"(, "core:extensions": [{"name": "beaconbench", "version": "1.1.0"}])",
        R"({"core:sample_start": 0, "beaconbench:glimpses": {"frequencies_hz": [162e6, 406e6], )"
        R"("step_s": 0.01, "sample_count": )" +
            count + "}}",
        pack(record({}, {"", 0, 10000, 0.1, 1e-7}), "cs16"));
  };
  const auto source = open_glimpses("20");
  EXPECT_TRUE(source->info().hops);
  std::vector<Sample> samples(100);
  const hw::Capture capture = source->read(samples).capture.value();
  EXPECT_FALSE(capture.center_hz);
  EXPECT_THAT(capture.glimpsing.value().centers_hz, ElementsAre(162e6, 406e6));
  for (const char* count : {"1", "101", "null"})
    EXPECT_THAT([&] { open_glimpses(count); }, testing::ThrowsMessage<InputError>(HasSubstr("sample_count")));
}

TEST_F(Recording, SigmfGlobalIndexMarksLostSamples) {
  const auto source = open_sigmf(
      "",
      R"({"core:sample_start": 0, "core:global_index": 70}, {"core:sample_start": 1000, "core:global_index": 5070})",
      pack(noise_, "cs16"));
  EXPECT_THAT(captures_of(*source), ElementsAre(std::tuple(0, 0, 0), std::tuple(1000, 0.5, 0)));
}

TEST_F(Recording, SigmfOpensOnceByAnyOfItsNames) {
  open_sigmf("", "", pack(noise_, "cs16"));
  EXPECT_EQ(
      hw::open_recordings(
          {folder_.path("r"), folder_.path("r.sigmf-data"), folder_.path("r.sigmf-meta"), folder_.path()}, {})
          .size(),
      1U);
}

TEST_F(Recording, OneCutShortGivesWhatItHoldsWithAWarning) {
  const std::string whole = wav(noise_, "cs16", 2);
  const std::string whole_rf64 = wav(noise_, "cs16", 2, true);
  std::string unfinished = whole.substr(0, 44 + 40000);
  unfinished.replace(40, 4, 4, '\0');
  const auto expect_cut = [](const std::unique_ptr<hw::Source>& source) {
    EXPECT_EQ(read_all(*source).size(), 10000);
    EXPECT_THAT(english(source->warnings()),
                ElementsAre(AllOf(HasSubstr(source->info().name), HasSubstr("cut short"))));
  };
  expect_cut(open("a.wav", whole.substr(0, 44 + 40001)));
  expect_cut(open("a.wav", whole_rf64.substr(0, 80 + 40000)));
  expect_cut(open("a.wav", unfinished));
  expect_cut(open("a.cs16", pack(noise_, "cs16").substr(0, 40003), {48e3}));
  expect_cut(open_sigmf("",
                        R"({"core:sample_start": 0}, {"core:sample_start": 20000, "core:frequency": 1e8})",
                        pack(noise_, "cs16").substr(0, 40000)));
}

TEST_F(Recording, SamplesThatAreNotNumbersAreZeroedWithAWarning) {
  noise_.samples[5] = {std::nanf(""), 0};
  noise_.samples[6] = {0, HUGE_VALF};
  const auto source = open("a.cf32", pack(noise_, "cf32"), {48e3});
  EXPECT_EQ(read_all(*source).samples[6], Sample{});
  EXPECT_THAT(english(source->warnings()), ElementsAre(HasSubstr("2 samples were NaN")));
}

TEST_F(Recording, ARunOfSamplesThatAreNotNumbersEndsTheCapture) {
  // Within a block, across many, too short to count, and to the end.
  const auto spoil = [&](long first, long count) {
    std::fill_n(noise_.samples.begin() + first, count, std::nanf(""));
  };
  spoil(100, 100);
  spoil(1000, 11000);
  spoil(13000, 16);
  spoil(23000, 1000);
  const auto source = open("a.cf32", pack(noise_, "cf32"), {48e3});
  EXPECT_THAT(captures_of(*source), ElementsAre(std::tuple(0, 0, 0), std::tuple(116, 200 / 48e3, 0),
                                                std::tuple(116 + 816, 12000 / 48e3, 0)));
  EXPECT_THAT(english(source->warnings()),
              ElementsAre(HasSubstr("12116 samples were NaN, infinite or huge: 12052 are left out")));
}

TEST_F(Recording, ADropoutEndsTheCaptureButAComputedSilenceDoesNot) {
  std::fill_n(noise_.samples.begin(), 6400, 0);
  std::fill_n(noise_.samples.begin() + 8000, 256, 0);
  std::fill_n(noise_.samples.begin() + 12800, 6400, 0);
  auto source = open("a.cs16", pack(noise_, "cs16"), {48e3});
  EXPECT_THAT(captures_of(*source),
              ElementsAre(std::tuple(0, 6400 / 48e3, 0), std::tuple(6400, 19200 / 48e3, 0)));
  EXPECT_THAT(english(source->warnings()), ElementsAre(HasSubstr("for 0.267 s")));

  for (size_t i = 6400; i < 12800; ++i)
    noise_.samples[i] = Sample(0.5 * phasor(0.1 * static_cast<double>(i)));
  source = open("b.cf32", pack(noise_, "cf32"), {48e3});
  EXPECT_EQ(read_all(*source).samples, noise_.samples);
  EXPECT_THAT(english(source->warnings()), testing::IsEmpty());
}

TEST_F(Recording, ARefusalNamesTheFileTheCauseAndTheOption) {
  const auto says = [](const char* file, const char* cause, const char* option) {
    return AllOf(HasSubstr(file), HasSubstr(cause), HasSubstr(option));
  };
  EXPECT_THAT(refusal("a.cu8", pack(noise_, "cu8")), says("a.cu8", "sample rate", "--rate"));
  EXPECT_THAT(refusal("a.bin", pack(noise_, "cs16"), {48e3}), says("a.bin", "not known", "--format"));
  EXPECT_THAT(refusal("a.cu8", pack(noise_, "cu8"), {2.048}), says("a.cu8", "outside", "--rate"));
  EXPECT_THAT(refusal("a.wav", ""), says("a.wav", "empty", "record"));
  EXPECT_THAT(refusal("a.wav", wav(noise_, "cs16", 2).substr(0, 30)),
              says("a.wav", "header is cut", "--format"));
  EXPECT_THAT(refusal("a.wav", wav(noise_, "cs16", 2).substr(0, 44)), says("a.wav", "no samples", "record"));
  EXPECT_THAT(refusal("a.cf32", "%PDF-1.7 ...", {48e3}), says("a.cf32", "PDF", "--format"));
  EXPECT_THAT(refusal("a.wav", "Dear all,\nplease find attached"), says("a.wav", "text", "--format"));
  EXPECT_THAT(refusal("a.sigmf-meta", R"({"global": {"core:data)"),
              says("a.sigmf-meta", "cut short", "JSON"));
  EXPECT_THAT(refusal("a.sigmf-meta", R"({"global": {"core:datatype": "ci16_le"}})"),
              says("a.sigmf-meta", "core:sample_rate", "--rate"));
  EXPECT_THAT(refusal("a.sigmf-meta", R"({"global": {"core:datatype": "ci12"}})"),
              says("a.sigmf-meta", "ci12", "--format"));
  EXPECT_THAT(refusal("a.sigmf-meta", R"({"global": {"core:datatype": "ci8", "core:sample_rate": "fast"}})"),
              says("a.sigmf-meta", "core:sample_rate", "number"));
  EXPECT_THAT(refusal("a.sigmf-meta", R"({"global": {"core:datatype": "ci8", "core:sample_rate": 1e5}})"),
              says("a.sigmf-data", "No such file", ""));
  EXPECT_THAT(refusal("a.sigmf-meta", std::string(100000, '[')), says("a.sigmf-meta", "nested", "32"));
}

}  // namespace
}  // namespace bb::test
