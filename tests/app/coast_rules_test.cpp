// What the interlock lets a test base station and an interferer send.
#include <gmock/gmock.h>

#include "app/checks/interference.h"
#include "app/transmit/by_products.h"
#include "app/transmit/interlock.h"
#include "blocks/dsc/channel_command.h"
#include "tests/support/random.h"

namespace bb::test {
namespace {

constexpr int kUnitMmsi = 431000123;
const dsc::ChannelCommand kToUnit = {
    .from_mmsi = ais::kTestBaseMmsi, .to_mmsi = kUnitMmsi, .secondary = 2023};

std::string dsc_objection(const Bits& bits, double frequency_hz = dsc::kChannel70Hz,
                          int unit_mmsi = kUnitMmsi) {
  return english(
      live::objection_to({{emulator::Slot::Kind::pulse}, frequency_hz, emulator::DscBurst{bits}}, unit_mmsi));
}

bool may_call(const dsc::Symbols& call) { return dsc_objection(dsc::frame_bits(call)).empty(); }

bool may_send(FieldValues values, int size, double frequency_hz = ais::kChannelAHz) {
  values.insert({"mmsi", ais::kTestBaseMmsi});
  return live::objection_to(emulator::frame_at(0, frequency_hz, ais::encode(values, size)), kUnitMmsi)
      .empty();
}

TEST(CoastRules, NoDistressUrgencySafetyOrRoutineCallGoesOnChannel70) {
  ASSERT_TRUE(may_call(dsc::encode(kToUnit)));
  EXPECT_FALSE(may_call({112, 0, 20, 0, 40, 60, 107, 3, 43, 61, 39, 54, 12, 0, 100, 127}));
  EXPECT_FALSE(may_call({116, 110, 0, 20, 0, 40, 60, 100, 126, 90, 0, 16, 126, 126, 126, 127}));
  // Any other format or category, around a content that is right.
  for (const size_t place : {0, 6}) {
    for (int symbol = 0; symbol < 128; ++symbol) {
      dsc::Symbols call = dsc::encode(kToUnit);
      const bool is_right = std::exchange(call[place], symbol) == symbol;
      EXPECT_EQ(may_call(call), is_right) << place << ' ' << symbol;
    }
  }
}

TEST(CoastRules, ACallIsFromTheTestStationToTheUnitAndForItsBand) {
  const auto with = [](auto member, auto value) {
    dsc::ChannelCommand command = kToUnit;
    command.*member = value;
    return may_call(dsc::encode(command));
  };
  EXPECT_FALSE(with(&dsc::ChannelCommand::from_mmsi, 4310000));
  EXPECT_FALSE(with(&dsc::ChannelCommand::to_mmsi, kUnitMmsi + 1));
  EXPECT_FALSE(with(&dsc::ChannelCommand::primary, 16));
  EXPECT_FALSE(with(&dsc::ChannelCommand::secondary, 70));
  EXPECT_TRUE(with(&dsc::ChannelCommand::secondary, 2018));
  const Bits bits = dsc::frame_bits(dsc::encode(kToUnit));
  EXPECT_NE(dsc_objection(bits, 156.8e6), "");
  EXPECT_NE(english(live::objection_to(
                {{emulator::Slot::Kind::pulse}, dsc::kChannel70Hz, emulator::DscBurst{bits}})),
            "");
}

TEST(CoastRules, NoOtherCallHidesInTheCopiesTheTailOrTheDigits) {
  const Bits good = dsc::frame_bits(dsc::encode(kToUnit));
  for (int number = 1; number <= good.size(); ++number) {
    Bits bits = good;
    bits.flip(number);
    EXPECT_NE(dsc_objection(bits), "") << number;
  }
  const Bits distress = dsc::frame_bits({112, 0, 20, 0, 40, 60, 107, 3, 43, 61, 39, 54, 12, 0, 100, 127});
  Bits in_copies = good;
  for (int first = dsc::kDots + 11; first + 9 <= distress.size(); first += 20)
    in_copies.set(first, first + 9, distress.get(first, first + 9));
  EXPECT_NE(dsc_objection(in_copies), "");
  Bits in_tail = good;
  in_tail.append(distress);
  EXPECT_THAT(dsc_objection(in_tail), testing::HasSubstr("second phasing"));
  // Some lawful calls hold three phasing characters astride their own.
  Random random(493);
  for (int trial = 0; trial < 200000; ++trial) {
    const auto place = [&] { return Position{random.between(-80, 80), random.between(-179, 179)}; };
    const Position corner = place();
    const Bits bits = dsc::frame_bits(dsc::encode({.from_mmsi = ais::kTestBaseMmsi,
                                                   .called_area = dsc::Area{corner, corner},
                                                   .region = dsc::Area{place(), place()}}));
    if (dsc::phasings_in(bits).size() == 1) continue;
    EXPECT_THAT(dsc_objection(bits), testing::HasSubstr("second phasing"));
    return;
  }
  ADD_FAILURE() << "no such call was found";
}

TEST(CoastRules, TheOneTestTextGoesToAllOrToTheUnitAlone) {
  const std::string text = ais::kTestText;
  EXPECT_TRUE(may_send({{"message_type", 14}, {"text", text}}, 136));
  EXPECT_TRUE(may_send({{"message_type", 12}, {"mmsi_1", kUnitMmsi}, {"text", text}}, 168));
  EXPECT_FALSE(may_send({{"message_type", 12}, {"mmsi_1", kUnitMmsi + 1}, {"text", text}}, 168));
  EXPECT_FALSE(may_send({{"message_type", 12}, {"mmsi_1", kUnitMmsi}, {"text", "MAYDAY"}}, 168));
  EXPECT_FALSE(may_send({{"message_type", 14}, {"text", "MAYDAY"}}, 136));
  EXPECT_FALSE(may_send({{"message_type", 14}, {"text", text + "@MAYDAY"}}, 184));
  for (const int mmsi : {ais::kTestVesselMmsi, 4310000, 970000406})
    EXPECT_FALSE(may_send({{"message_type", 14}, {"mmsi", mmsi}, {"text", text}}, 136)) << mmsi;
  EXPECT_FALSE(may_send({{"message_type", 8}, {"dac", 1}}, 72));
  EXPECT_FALSE(may_send({{"message_type", 22}, {"channel_b", 16}}, 168));
}

TEST(CoastRules, OnlyATestStationLeavesAis1And2AndOnlyWithinItsBand) {
  const auto from = [](int mmsi, double frequency_hz) {
    return may_send({{"message_type", 1}, {"mmsi", mmsi}}, 168, frequency_hz);
  };
  EXPECT_TRUE(from(ais::kTestVesselMmsi, 161.5e6));
  EXPECT_FALSE(from(ais::kTestVesselMmsi, 161.475e6));
  EXPECT_FALSE(from(ais::kTestVesselMmsi, 156.8e6));
  EXPECT_FALSE(from(kUnitMmsi, 161.5e6));
  EXPECT_FALSE(from(974000406, 161.5e6));
}

TEST(CoastRules, NoInterfererLiesOnADistressFrequency) {
  const auto may_interfere = [](double frequency_hz) {
    return live::objection_to({{emulator::Slot::Kind::pulse}, frequency_hz, emulator::Interferer{true}})
        .empty();
  };
  for (const double distress_hz : {2.182e6, 27.524e6, 121.5e6, 156.525e6, 156.8e6, 243e6, 406.031e6}) {
    for (const double part : {1, 2, 3})
      EXPECT_FALSE(may_interfere((distress_hz + 10e3) / part)) << distress_hz;
  }
  for (const InterferenceCase& which : kInterferenceCases) {
    for (const InterferencePoint& point : which.points({21.4e6})) {
      EXPECT_TRUE(may_interfere(point.frequency_hz)) << point.frequency_hz;
      EXPECT_EQ(english(live::objection_to_interferer(point.frequency_hz)), "");
    }
  }
}

}  // namespace
}  // namespace bb::test
