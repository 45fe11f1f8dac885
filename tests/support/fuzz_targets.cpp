#include "tests/support/fuzz_targets.h"

#include <sstream>

#include "app/bench/settings.h"
#include "app/campaigns/campaign_file.h"
#include "app/emulator/emulator.h"
#include "app/emulator/modulation.h"
#include "app/history/packing.h"
#include "app/output/emulation.h"
#include "app/output/json.h"
#include "app/output/text.h"
#include "app/report/document.h"
#include "app/report/exported_test.h"
#include "blocks/ais/commands.h"
#include "blocks/ais/hdlc.h"
#include "blocks/ais/nmea.h"
#include "blocks/dsc/channel_command.h"
#include "hw/input_error.h"
#include "hw/nmea.h"
#include "hw/recording.h"
#include "hw/sdriq.h"
#include "hw/tar.h"
#include "hw/text.h"
#include "tests/support/files.h"

namespace bb::test {
namespace {

Bits bits_of(const std::string& bytes) {
  Bits bits;
  for (const char byte : bytes) bits.append(static_cast<uint8_t>(byte), 8);
  return bits;
}

void show(const Event& event) {
  to_json(event);
  to_text(event, true);
}

void fuzz_hex(const std::string& bytes) {
  // As text, and as the digits of its bytes, which gets past the first checks far more often.
  for (const std::string& text : {bytes, bits_of(bytes).hex(), bits_of(bytes).hex().erase(0, 1)}) {
    std::optional<BeaconMessage> message;
    try {
      message = read_hex(text);
    } catch (const std::invalid_argument&) {
      continue;
    }
    show({.content = *message});
  }
}

void use(const ais::Message& message) {
  show({.content = message});
  requests_in(message, message.mmsi);
  channels_in(message, {});
  assignment_in(message, {}, 30);
  for (const ais::Reservation& block : reservations_in(message)) block.holds(5000);
  ais::SentenceReader reader;
  std::optional<ais::Message> again;
  for (const std::string& sentence : sentences_of(message, 0)) again = reader.push(sentence);
  if (again.value().bits != message.bits)
    throw std::logic_error("the sentences do not give the message back");
}

void fuzz_frames(const std::string& bytes) {
  const Bits bits = bits_of(bytes.substr(0, 160));
  ais::Levels levels = ais::preamble_levels();
  for (int number = 1; number <= bits.size(); ++number) levels.push_back(bits.bit(number) ? 1 : -1);
  if (const auto frame = ais::read_frame(levels)) show({.content = ais::Message{frame->message}});
  if (bits.size() >= ais::kHeaderBits)
    use(ais::decode(ais::read_frame(ais::frame_levels(bits)).value().message));
  craft::Characters packet;
  for (const char byte : bytes.substr(0, 60)) packet.push_back(byte & 127);
  for (const Bits& sent : {bits, craft::frame_bits(packet)}) show({.content = craft::read_frame(sent).call});
}

/// With a checksum that is right, since guessing one would take the fuzzer's time.
std::string sealed(const std::string& line) {
  unsigned sum = 0;
  for (const char character : line.substr(std::min<size_t>(1, line.size())))
    sum ^= static_cast<uint8_t>(character);
  return line + '*' + bits_of(std::string(1, static_cast<char>(sum))).hex();
}

void fuzz_nmea(const std::string& bytes) {
  std::istringstream stream(bytes);
  hw::LineReader lines(stream);
  hw::NmeaParser parser;
  ais::SentenceReader reader;
  while (const auto given = lines.next()) {
    const std::string line = given->find('*') == std::string::npos ? sealed(*given) : *given;
    if (const auto epoch = parser.push(line); epoch && epoch->fix) {
      if (!Position{epoch->fix->latitude_deg, epoch->fix->longitude_deg}.on_earth())
        throw std::logic_error("a fix is not on Earth");
      ais::encode_position_report(0, {0, {}, epoch->fix->speed_kn, epoch->fix->course_deg});
    }
    std::optional<ais::Message> message;
    try {
      message = reader.push(line);
    } catch (const std::invalid_argument&) {
      continue;
    }
    if (message && message->bits.size() <= 1064) use(*message);
  }
}

void read_some(hw::Source& source) {
  if (source.info().start) hw::format_utc(*source.info().start);
  std::vector<Sample> buffer(300);
  for (int block = 0; block < 50 && source.read(buffer).count > 0;) ++block;
}

void fuzz_metadata(const std::string& bytes) {
  static const Folder folder;
  static const std::string data = folder.write("a.sigmf-data", std::string(2048, '\x11'));
  static const std::string capture = folder.write("b.C16", std::string(2048, '\x11'));
  folder.write("a.sigmf-meta", bytes);
  folder.write("b.TXT", bytes);
  for (const std::string& path : {data, capture, folder.write("c.wav", bytes)}) {
    try {
      read_some(*hw::open_recordings({path}, {}).at(0));
    } catch (const InputError&) {
      continue;
    }
  }
}

/// A SigMF archive, or an SDRangel file whose check sum is taken on trust.
void fuzz_container(const std::string& bytes) {
  static const Folder folder;
  const std::string path = folder.write("a.sigmf", bytes);
  try {
    if (!hw::is_tar(bytes) && bytes.size() >= 32)
      return read_some(*hw::open_sdriq(std::make_unique<hw::ByteStream>(path), {}));
    for (const auto& source : hw::open_recordings({path}, {})) read_some(*source);
  } catch (const InputError&) {
    return;
  }
}

void fuzz_profile(const std::string& bytes) {
  try {
    const emulator::Profile profile = emulator::parse_profile(bytes, "fuzz");
    // It would name a file of this machine.
    if (!profile.position.nmea.empty()) return;
    emulator::Emulator beacon({profile, {{0, emulator::Action::self_test}, {8, emulator::Action::on}}, 90});
    for (int count = 0; const auto emission = count < 12 ? beacon.next() : std::nullopt; ++count) {
      to_json(*emission);
      if (count < 4) modulate(*emission, profile).waveform.at(0.01);
    }
  } catch (const InputError&) {
    return;
  }
}

void fuzz_campaign(const std::string& bytes) {
  try {
    const TestRecord record = {.campaign = campaign::parse_campaign(bytes, "fuzz")};
    to_json(judge(record));
    for (const Phrases& row : table_of(record)) english(row);
  } catch (const InputError&) {
    return;
  }
}

void fuzz_dsc(const std::string& bytes) {
  dsc::Symbols symbols;
  for (const char byte : bytes.substr(0, 80)) symbols.push_back(byte & 127);
  std::vector<dsc::Symbols> calls = {symbols};
  for (const dsc::Reading& reading : dsc::read_calls(bits_of(bytes.substr(0, 300))))
    calls.push_back(reading.symbols);
  for (const dsc::Symbols& call : calls) {
    const auto command = dsc::channel_command_in(call);
    if (!command) continue;
    command->holds_for(1, {35, 139});
    if (dsc::read_calls(dsc::frame_bits(call)).empty())
      throw std::logic_error("the bits do not give the call back");
  }
}

/// The first line names a worksheet, and each later one is KEY=VALUE.
void fuzz_form(const std::string& bytes) {
  const std::vector<std::string> lines = split(bytes, '\n');
  if (lines.empty() || std::ranges::count(worksheet_kinds(), lines[0], &WorksheetKind::name) == 0) return;
  TestRecord record{.plan = lines[0], .worksheet = Worksheet{lines[0]}};
  for (const std::string& line : lines) {
    try {
      enter(*record.worksheet, line.substr(0, line.find('=')), line.substr(line.find('=') + 1));
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  record.report = judge(record);
  to_json(record);
  to_text(record);
}

void show(const TestRecord& test) {
  to_text(test);
  report::export_text(test);
  report::to_html(report::document_of(test, {}));
}

void fuzz_export(const std::string& bytes) {
  static const Folder folder;
  TestRecord test;
  try {
    test = report::load_export(folder.write("a.json", bytes));
  } catch (const InputError&) {
    return;
  }
  show(test);
}

/// The bytes are tried as each of the history's blobs. Any exception is a refusal, as it is in the history.
void fuzz_history(const std::string& bytes) {
  const Bytes blob(bytes.begin(), bytes.end());
  TestRecord test{.plan = "self-test", .report = Report{.plan = "self-test"}};
  const auto is_read = [](auto read) {
    try {
      read();
      return true;
    } catch (const std::exception&) {
      return false;
    }
  };
  if (is_read([&] { test.timeline.events = {unpack_event(blob)}; })) return show(test.timeline.events[0]);
  if (is_read([&] { test.report = unpack_report(blob); }) ||
      is_read([&] { test.paperwork = unpack_paperwork(blob); }) ||
      is_read([&] { unpack_setting(blob, test); }))
    show(test);
}

/// The value of every setting of a test.
void fuzz_setting(const std::string& bytes) {
  for (const SettingRow& row : setting_rows()) {
    // It could name a file or a port of this machine.
    if (row.setting.option == setting::kTruePosition.option &&
        (bytes.find(',') == std::string::npos || bytes.find('/') != std::string::npos))
      continue;
    try {
      TestDescription test;
      row.take(bytes, test);
    } catch (const InputError&) {
      continue;
    }
  }
}

}  // namespace

const std::map<std::string, void (*)(const std::string&)>& fuzz_targets() {
  static const std::map<std::string, void (*)(const std::string&)> targets = {
      {"hex", fuzz_hex},           {"frames", fuzz_frames},   {"nmea", fuzz_nmea},
      {"metadata", fuzz_metadata}, {"profile", fuzz_profile}, {"campaign", fuzz_campaign},
      {"dsc", fuzz_dsc},           {"form", fuzz_form},       {"container", fuzz_container},
      {"export", fuzz_export},     {"history", fuzz_history}, {"setting", fuzz_setting}};
  return targets;
}

}  // namespace bb::test
