#include <gmock/gmock.h>

#include "blocks/small_craft/modulator.h"
#include "blocks/small_craft/receiver.h"
#include "tests/support/bench.h"

namespace bb::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

craft::Characters part_of(const craft::Content& content, long first, long count) {
  const craft::Characters packet = craft::encode(content);
  return {packet.begin() + first, packet.begin() + first + count};
}

const craft::Content kExample = {199,  "8002123456", Position{35 + 12.4567 / 60, 135 + 34.5678 / 60},
                                 12.3, 123.4,        2};

TEST(SmallCraft, TheRegulationsWorkedExamples) {
  // Attachment 4, 3 to 9
  EXPECT_THAT(part_of(kExample, 0, 2), ElementsAre(1, 99));
  EXPECT_THAT(part_of(kExample, 2, 5), ElementsAre(80, 2, 12, 34, 56));
  EXPECT_THAT(part_of(kExample, 7, 9), ElementsAre(3, 51, 24, 56, 71, 35, 34, 56, 78));
  EXPECT_THAT(part_of(kExample, 16, 5), ElementsAre(1, 23, 12, 34, 2));
  EXPECT_THAT(part_of({199, "8002123456", {}, {}, 12.3}, 16, 4), ElementsAre(99, 99, 1, 23));
  // 2.2 (5), written there from the last bit sent; then rows of Table 1 that are whole.
  for (const auto& [value, text] :
       std::vector<std::pair<int, std::string>>{{0, "1110000000"}, {4, "0110000100"}, {7, "0010000111"}})
    EXPECT_EQ(bits_of_character(value).binary(), std::string(text.rbegin(), text.rend()));
  for (const auto& [value, text] :
       {std::pair{16, "0000100110"}, {33, "1000010101"}, {47, "1111010010"}, {111, "1111011001"}})
    EXPECT_EQ(bits_of_character(value).binary(), text);
  // Attachment 3, 4
  EXPECT_THAT(english(craft::describe_station("1921234560")),
              HasSubstr("Kanagawa, KN2-123456, fishing vessel"));
  EXPECT_THAT(english(craft::describe_station("6001234562")),
              HasSubstr("Fukuoka, number 123456, other vessel"));
  EXPECT_THAT(english(craft::describe_station("0100000017")), HasSubstr("number 1, coast station"));
  // Figure 2 adds up to 620 bits after the dots.
  EXPECT_EQ(craft::frame_bits(craft::encode(kExample)).size(),
            140 + 2 * (20 + 50 + 90 + 20 + 20 + 10) + 40 + 20);
}

TEST(SmallCraft, PositionsKeepTheirQuadrant) {
  int quadrant = 0;
  for (const Position position : {Position{1.5, 179.25}, {89.5, -0.25}, {-33.75, 151.5}, {-0.5, -70.75}}) {
    const craft::Characters packet = craft::encode({399, "1921234560", position});
    EXPECT_EQ(packet[7] / 10, quadrant++);
    EXPECT_EQ(craft::decode(packet).position, position);
    EXPECT_TRUE(craft::faults_in(packet).empty());
  }
}

TEST(SmallCraft, EitherCopyRepairsTheOtherButBothLostIsNotValid) {
  const craft::Characters packet = craft::encode(kExample);
  for (int place = 0; place < std::ssize(packet) + 2; ++place) {
    const int dx = 20 * (6 + place) + 1;
    const int rx = dx + 50;
    for (const int first : {dx, rx}) {
      Bits bits = craft::frame_bits(packet);
      bits.flip(first + place % 10);
      const craft::Call call = craft::read_frame(bits).call;
      EXPECT_TRUE(call.valid && call.packet == packet && call.repaired == 1) << place;
    }
    Bits bits = craft::frame_bits(packet);
    if (place < std::ssize(packet)) {
      // Another character that checks: the ECC chooses.
      bits.set(dx, dx + 9, bits_of_character(packet[place] ^ 3).get(1, 10));
      EXPECT_EQ(craft::read_frame(bits).call.packet, packet) << place;
      bits.set(rx, rx + 9, bits.get(dx, dx + 9));
      EXPECT_FALSE(craft::read_frame(bits).call.valid) << place;
    }
    bits = craft::frame_bits(packet);
    for (const int first : {dx, rx}) bits.flip(first + 2);
    EXPECT_FALSE(craft::read_frame(bits).call.valid) << place;
  }
}

TEST(SmallCraft, BothFormsOfTheEccAreReadAndTold) {
  for (const bool covers_eos : {true, false}) {
    const craft::Call call = craft::read_frame(craft::frame_bits(craft::encode(kExample), covers_eos)).call;
    EXPECT_TRUE(call.valid && call.ecc_covers_eos == covers_eos);
  }
}

TEST(SmallCraft, EveryModeIsReadAndMeasuredWithinItsUncertainty) {
  Random random(8);
  int strays = 0;
  constexpr int kTrials = 36;
  for (int trial = 0; trial < kTrials; ++trial) {
    craft::Content content =
        trial % 2 == 0 ? kExample
                       : craft::Content{.type = 1234, .station_id = "1921234560", .addressee = "0100000017"};
    for (long count = trial % 2 * random.below(65); count > 0; --count)
      content.data.push_back(random.below(127));
    const craft::Modulation modulation = {(trial % 3 == 0 ? 1200 : 2400) * random.between(0.98, 1.02),
                                          random.between(1180, 1220),
                                          (trial % 3 == 2 ? 2400 : 1800) * random.between(0.98, 1.02),
                                          random.between(0.5, 1),
                                          trial % 2 == 0 ? 600 : 200,
                                          trial % 4 == 0 ? 1.0 : 0,
                                          random.between(2050, 2150)};
    const double offset_hz = random.between(1000, 30e3) * (random.coin() ? 1 : -1);
    Signal signal = record({{craft::modulate(craft::frame_bits(craft::encode(content)), modulation),
                             27.524e6,
                             {.t_s = 0.3, .offset_hz = offset_hz}}},
                           {"", 27.524e6, trial % 5 == 0 ? 250e3 : 96e3, 3.4,
                            noise_for(random.between(72, 100)), static_cast<uint64_t>(trial)});
    subtract(signal, {0.02, 0.01});
    const auto events = receive_all(craft::make_receiver, signal, 27.524e6);
    ASSERT_EQ(events.size(), 1U) << trial;
    const Event& event = events[0];
    ASSERT_TRUE(event.valid()) << trial;
    EXPECT_EQ(event.call()->packet, craft::encode(content));
    EXPECT_TRUE(event.call()->frame_faults.empty() && event.call()->repaired == 0) << trial;
    EXPECT_NEAR(event.t_s, 0.3, event.start_uncertainty_s) << trial;
    std::map<Quantity, double> truth = {
        {Quantity::frequency_hz, 27.524e6 + offset_hz},  {Quantity::bit_rate_hz, modulation.bit_rate_hz},
        {Quantity::mark_hz, modulation.mark_hz},         {Quantity::space_hz, modulation.space_hz},
        {Quantity::modulation_factor, modulation.depth}, {Quantity::power_dbfs, to_db(0.25 * 0.25)}};
    if (modulation.lead_tone_s > 0)
      truth.insert({{Quantity::lead_tone_hz, modulation.lead_tone_hz}, {Quantity::lead_tone_s, 1}});
    for (const auto& [name, value] : truth) {
      const Measurement measured = event.measurement(name).value();
      EXPECT_NEAR(measured.value, value, 1.6 * measured.uncertainty) << trial << ' ' << name;
      strays += std::abs(measured.value - value) > measured.uncertainty ? 1 : 0;
    }
  }
  EXPECT_LE(strays, kTrials / 4);
}

TEST(SmallCraft, ACallRightOnTheCentreOfALongCarrierIsFound) {
  const Waveform call = craft::modulate(craft::frame_bits(craft::encode(kExample)));
  const Waveform carrier = {
      0, 40, [call](double t_s) { return t_s > 21 && t_s < 20.99 + call.end_s ? call.at(t_s - 21) : 0.5; }};
  const auto events =
      hear(craft::make_receiver, {{carrier, 27.524e6}}, {"", 27.524e6, 24e3, 40, noise_for(80)});
  ASSERT_EQ(events.size(), 2U);
  EXPECT_EQ(events[0].test_signal(), 0);
  EXPECT_TRUE(events[1].valid());
  EXPECT_NEAR(events[1].t_s, 21, 0.005);
}

TEST(SmallCraft, NoiseGivesNothingAndAPlainCarrierNoCall) {
  const auto events = hear(craft::make_receiver, {{{20, 23, [](double) { return Complex(0.3); }}, 27.532e6}},
                           {"", 27.524e6, 48e3, 60, noise_for(70)});
  ASSERT_EQ(events.size(), 1U);
  EXPECT_FALSE(events[0].valid());
  EXPECT_NEAR(events[0].t_s, 20, 0.06);
}

}  // namespace
}  // namespace bb::test
