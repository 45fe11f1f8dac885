#include <gmock/gmock.h>

#include "blocks/dsc/channel_command.h"
#include "blocks/dsc/modem.h"
#include "tests/support/bench.h"
#include "tests/support/files.h"
#include "tests/support/modelled_radio.h"

namespace bb::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

const dsc::ChannelCommand kAreaCommand = {.from_mmsi = 2000406,
                                          .called_area = dsc::Area{{-33.5, 151.5}, {-34, 151}},
                                          .secondary = 2023,
                                          .region = dsc::Area{{-33.25, 151.755}, {-34.25, 150.5}}};

std::vector<dsc::Symbols> read_in_pieces(auto reader, const auto& values) {
  std::vector<dsc::Symbols> calls;
  for (size_t first = 0; first < values.size(); first += 3001) {
    for (dsc::Symbols& call :
         reader.push(std::span(values).subspan(first, std::min<size_t>(3001, values.size() - first))))
      calls.push_back(std::move(call));
  }
  return calls;
}

TEST(Dsc, CharactersAndTheirOrderAreThoseOfTheRecommendation) {
  // M.493-16 Table A1-1, with Y as 1.
  const std::map<int, std::string> table = {
      {43, "1101010011"},  {44, "0011010100"},  {104, "0001011100"}, {105, "1001011011"}, {106, "0101011011"},
      {107, "1101011010"}, {108, "0011011011"}, {109, "1011011010"}, {110, "0111011010"}, {111, "1111011001"},
      {120, "0001111011"}, {125, "1011111001"}, {127, "1111111000"}};
  std::string expected = "01010101010101010101";
  // The check character is 120 ^ 43 ^ 127, which is 44.
  for (const int symbol : {125, 111, 125, 110, 125, 109, 125, 108, 125, 107, 125, 106, 120,
                           105, 120, 104, 43,  120, 127, 120, 44,  43,  127, 127, 127, 44})
    expected += table.at(symbol);
  EXPECT_EQ(dsc::frame_bits({120, 43, 127}).binary(), expected);
}

TEST(Dsc, OneCopyOfEachCharacterIsEnoughButAWrongOneIsNot) {
  const dsc::Symbols call = dsc::encode(kAreaCommand);
  const Bits sent = dsc::frame_bits(call);
  for (const int first : {dsc::kDots + 121, dsc::kDots + 131}) {
    Bits bits = sent;
    for (int number = first; number <= bits.size(); number += 20) bits.flip(number);
    ASSERT_EQ(dsc::read_calls(bits).size(), 1U);
    EXPECT_EQ(dsc::read_calls(bits)[0].symbols, call);
  }
  dsc::Symbols other = call;
  other[5] ^= 1;
  Bits spliced = dsc::frame_bits(other).slice(1, 500);
  spliced.append(sent.slice(501, sent.size()));
  EXPECT_THAT(dsc::read_calls(spliced), IsEmpty());
}

TEST(Dsc, AChannelCommandHasTheSymbolsOfAnnex3AndHoldsOnlyWhereItSays) {
  EXPECT_THAT(
      dsc::encode(
          {.from_mmsi = 2000406, .to_mmsi = 431234567, .secondary = 2023, .sends_on_secondary = false}),
      ElementsAre(120, 43, 12, 34, 56, 70, 103, 0, 20, 0, 40, 60, 104, 9, 20, 87, 104, 11, 20, 23, 127));
  const dsc::Symbols call = dsc::encode(kAreaCommand);
  // 33 degrees 15.0 minutes south, and 151 degrees 45.3 minutes east.
  EXPECT_THAT(std::vector(call.end() - 17, call.end() - 9), ElementsAre(104, 12, 23, 31, 50, 15, 14, 53));
  const dsc::ChannelCommand read = dsc::channel_command_in(call).value();
  EXPECT_EQ(dsc::encode(read), call);
  EXPECT_TRUE(read.holds_for(1, {-33.8, 151.2}));
  EXPECT_FALSE(read.holds_for(1, {33.8, 151.2}));
  EXPECT_FALSE(read.holds_for(1, {-33.8, 151.6}));
  const dsc::Area across = {{0.2, -179.8}, {-0.2, 179.8}};
  EXPECT_TRUE(dsc::channel_command_in(dsc::encode({.called_area = across, .region = across}))
                  ->holds_for(1, {0, 180}));
  for (size_t size = 0; size < call.size(); ++size)
    EXPECT_FALSE(dsc::channel_command_in({call.begin(), call.begin() + static_cast<long>(size)})) << size;
}

TEST(Dsc, TheCarrierHasTheTonesAndTheIndexOfVhf) {
  for (const auto& [bit, tone_hz] : {std::pair{'1', 1300}, {'0', 2100}}) {
    const Waveform waveform = dsc::modulate(Bits::from_binary(std::string(120, bit)));
    Complex sum;
    for (int step = 0; step < 10000; ++step)
      sum += std::arg(waveform.at(1e-5 * step)) * phasor(-kTwoPi * tone_hz * 1e-5 * step) / 5000.0;
    EXPECT_NEAR(std::abs(sum), 2, 0.01) << tone_hz;
  }
}

TEST(Dsc, BothCopiesOfACallAreReadThroughEveryRadio) {
  Random random(70);
  const dsc::Symbols call = dsc::encode(kAreaCommand);
  const Waveform waveform = dsc::modulate(dsc::frame_bits(call));
  const Scene scene = {{waveform, dsc::kChannel70Hz, {.t_s = 0.2}},
                       {waveform, dsc::kChannel70Hz, {.t_s = 1.6}}};
  for (const std::string_view model : kModels) {
    const Signal heard =
        ModelledRadio(model, random, 3, 45).record(scene, {"", dsc::kChannel70Hz, 250e3, 2.9, noise_for(58)});
    EXPECT_THAT(read_in_pieces(dsc::RadioReader(heard.rate_hz), heard.samples), ElementsAre(call, call))
        << model;
  }
}

TEST(Dsc, MinimodemReadsOurBitsAndWeReadItsAudio) {
  const Folder folder;
  const std::string modem = "minimodem -q -M 1300 -S 2100 -R 48000 --binary-raw 8 ";
  const dsc::Symbols call = dsc::encode(kAreaCommand);
  const Bits bits = dsc::frame_bits(call);

  // The phase is the audio, after VHF's pre-emphasis.
  const Waveform waveform = dsc::modulate(bits);
  std::string audio(9600, 0);
  for (int step = 0; step < 48000 * waveform.end_s; ++step) {
    const auto value = static_cast<int16_t>(8000 * std::arg(waveform.at(step / 48e3)));
    audio += {static_cast<char>(value & 0xFF), static_cast<char>(value >> 8)};
  }
  const std::string header(
      "RIFF\xff\xff\xff\x7fWAVEfmt \x10\0\0\0\1\0\1\0\x80\xbb\0\0\0\x77\1\0\2\0\x10\0"
      "data\xff\xff\xff\x7f",
      44);
  const Outcome read =
      run_shell(modem + "--rx 1200 -f " + folder.write("ours.wav", header + audio + std::string(9600, 0)) +
                " | tr -d '\\n'");
  EXPECT_THAT(read.out, testing::HasSubstr(bits.slice(dsc::kDots + 1, bits.size() - 10).binary()));

  // It sends each byte from its lowest bit.
  std::string bytes(bits.size() / 8 + 4, 0);
  for (int place = 0; const char bit : bits.binary()) {
    bytes[place / 8] = static_cast<char>(bytes[place / 8] | (bit - '0') << place % 8);
    ++place;
  }
  ASSERT_EQ(run_shell(modem + "--tx 1200 -f " + folder.path("its.wav") + " < " + folder.write("bytes", bytes))
                .status,
            0);
  const std::string sent = read_file(folder.path("its.wav")).substr(44);
  std::vector<float> samples;
  for (size_t k = 1; k < sent.size(); k += 2)
    samples.push_back(static_cast<float>(static_cast<int8_t>(sent[k])) / 128);
  samples.resize(samples.size() + 96000);
  EXPECT_THAT(read_in_pieces(dsc::AudioReader(48000), samples), ElementsAre(call));
}

TEST(Dsc, DeemphasisedAudioIsReadAndNoiseIsNot) {
  const dsc::Symbols call = {120, 43, 12, 34, 56, 70, 100, 0, 43, 10, 0, 10, 100, 126, 117};
  const auto audio_of = [](const Scene& scene, double length_s) {
    std::vector<float> audio;
    for (const Sample value :
         deemphasised(discriminate(record(scene, {"", 0, 22050, length_s, noise_for(62)})), 750e-6).samples)
      audio.push_back(value.real());
    return audio;
  };
  EXPECT_THAT(read_in_pieces(dsc::AudioReader(22050),
                             audio_of({{dsc::modulate(dsc::frame_bits(call)), 0, {.t_s = 2.5}}}, 3.5)),
              ElementsAre(call));
  EXPECT_THAT(read_in_pieces(dsc::AudioReader(22050), audio_of({}, 20)), IsEmpty());
}

}  // namespace
}  // namespace bb::test
