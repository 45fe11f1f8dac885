#include "app/cli/source_options.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/cli/radio_commands.h"
#include "app/model/hex_input.h"
#include "app/model/named.h"
#include "app/report/save.h"
#include "hw/sample_format.h"
#include "hw/text.h"
#include "hw/udp.h"

namespace bb::cli {
namespace {

/// BAND=DBM or BAND=DBM:UNCERTAINTY, separated by commas.
std::map<Band, Measurement> to_full_scales(const std::string& text) {
  std::map<Band, Measurement> scales;
  for (const std::string& item : split(text, ',')) {
    const auto [band, level] = to_pair(item, '=', "BAND=DBM[:UNCERTAINTY]");
    scales[to_band(band)] = to_decibels(level, -200, 1);
  }
  return scales;
}

void answer_item(const std::string& text, Paperwork& paperwork) {
  using enum Paperwork::Answer;
  static const std::map<std::string, Paperwork::Answer> answers = {
      {"yes", yes}, {"no", no}, {"na", not_applicable}};
  const auto [id, rest] = to_pair(text, '=', "ID=yes, no or na");
  const auto [answer, note] =
      rest.find(':') == std::string::npos ? std::pair{rest, std::string()} : to_pair(rest, ':', "");
  std::vector<std::string_view> ids;
  for (const ChecklistItem& item : checklist()) {
    if (!item.band) ids.push_back(item.id);
  }
  if (std::ranges::count(ids, id) == 0 || !answers.contains(answer))
    throw std::invalid_argument(fmt::format("give yes, no or na for one of {}", fmt::join(ids, ", ")));
  paperwork.entries[id] = {answers.at(answer), note};
}

}  // namespace

Options source_options(Request& request) {
  return {{"--rate", "HZ", "Sample rate, such as 2.048M",
           [&](auto& text) { request.hints.rate_hz = to_hertz(text); }},
          {"--center", "HZ", "Centre frequency, such as 406.04M",
           [&](auto& text) { request.hints.center_hz = to_frequency(text); }},
          {"--format", "NAME",
           "cu8, cs8, cs16 or cf32; audio for a discriminator's output; iq for a WAV of I and Q",
           [&](auto& text) {
             const std::string name = hw::lower_case(text);
             if (name != "audio" && name != "iq" && !hw::parse_sample_format(name))
               throw std::invalid_argument("give cu8, cs8, cs16, cf32, audio or iq");
             request.hints.format = name;
           }},
          {"--duration", "S", "How long a radio listens at most (default: by the plan; 60 for decode)",
           [&](auto& text) { request.watching.duration_s = to_number(text, 0.1, 1e7); }},
          flag("--merge", "One radio hears three self-tests, one for each band", request.watching.merges),
          {"--record", "DIR", "Keep what the radios hear, as SigMF",
           [&](auto& text) { request.watching.folder = text; }},
          {"--udp", "HOST:PORT", "Also send each AIS message there as AIVDM, for a chart plotter",
           [&](auto& text) {
             const hw::UdpSender trial(text);
             request.listening.nmea_address = text;
           }},
          flag("--swap-iq", "Swap I and Q", request.listening.swap_iq),
          {"--clock-uncertainty-ppm", "PPM",
           "How far the radio's reference may be off (default: by the radio and its calibration, or 20)",
           [&](auto& text) { request.listening.clock_uncertainty_ppm = to_number(text, 0, 1000); }},
          {"--full-scale-dbm", "BAND=DBM[:DB],...",
           "The beacon power that gives 0 dBFS, such as 406=43:0.5,ais=36,homer=23",
           [&](auto& text) { request.listening.full_scale_dbm = to_full_scales(text); }}};
}

Options transmitter_options(Request& request) {
  live::Clearance& transmitter = request.watching.transmitter;
  live::PacketOptions& packets = request.packets;
  return {
      {"--transmitter", "ARGS", "A radio that gives a Class B unit its commands, or its packets",
       [&](auto& text) {
         transmitter.radios.devices = {text};
         request.checking.has_transmitter = true;
       }},
      {"--transmitter-gain", "[STAGE=]DB,...", "Of that radio (default: the least)",
       radio_options(transmitter.radios).back().take},
      flag("--shielded", "State that its output is cabled or shielded; nothing is sent without it",
           transmitter.is_shielded),
      {"--observe", "S", "How long the unit is left to itself before the commands (default: 780)",
       [&](auto& text) { request.watching.base_station.observe_s = to_number(text, 0, 86400); }},
      {"--unit-nmea", "PORT", "packet-error: the serial port, pipe or growing file with the unit's AIVDM",
       [&](auto& text) { packets.port = text; }},
      {"--baud", "N", "Of that port (default: 38400)", [&](auto& text) { packets.baud = to_baud(text); }},
      {"--output-dbm", "DBM[:DB]",
       "The level at the unit when the transmitter is at full scale, and its uncertainty (default: 1)",
       [&](auto& text) { packets.output_dbm = to_decibels(text, -200, 1); }},
      {"--packets", "N", "At each end of that uncertainty (default: 200)",
       [&](auto& text) { packets.packets = static_cast<int>(to_integer(text, 10, 10000)); }},
      {"--case", "NAME", "Only this one of " + names_of(kPacketCases),
       [&](auto& text) {
         if (std::ranges::count(kPacketCases, text, &PacketCase::name) == 0)
           throw std::invalid_argument("give one of " + names_of(kPacketCases));
         packets.cases.push_back(text);
       },
       true},
      {"--transmitter-noise-dbc", "DBC", "What the transmitter spills into the next channel (default: -55)",
       [&](auto& text) { packets.noise_dbc = to_number(text, -200, 0); }}};
}

Options report_options(Request& request) {
  Paperwork& paperwork = request.paperwork;
  return {
      {"--report", "FILE", "Also save a report: .html, .pdf, .csv, events.csv or .json",
       [&](auto& text) {
         report::check_destination(text);
         request.reports.push_back(text);
       },
       true},
      {"--language", "en|ja", "Of the HTML and PDF reports",
       [&](auto& text) { request.language = to_language(text); }},
      {"--vessel", "TEXT", "For the report", [&](auto& text) { paperwork.vessel = text; }},
      {"--beacon", "TEXT", "Its make, model and serial number", [&](auto& text) { paperwork.beacon = text; }},
      {"--technician", "TEXT", "Who tested it", [&](auto& text) { paperwork.technician = text; }},
      {"--remarks", "TEXT", "Anything else", [&](auto& text) { paperwork.remarks = text; }},
      {"--item", "ID=yes|no|na[:NOTE]", "An answer in the annual check list, such as battery=yes:2031-05",
       [&](auto& text) { answer_item(text, paperwork); }, true}};
}

Options check_options(CheckOptions& options) {
  return {
      {"--expect-id", "HEX", "The Hex ID on the label; it also picks one beacon out of several",
       [&](auto& text) {
         options.expected_id = hex_digits(text);
         if (options.expected_id.size() != 15 && options.expected_id.size() != 23)
           throw std::invalid_argument("a Hex ID has 15 or 23 digits");
       }},
      {"--expect-mmsi", "MMSI", "The same for a SART, a man-overboard device or a Class B unit",
       [&](auto& text) { options.expected_mmsi = to_integer(text, 1, 999999999); }},
      flag("--new", "Judge the frequency as for a new beacon, not one in service", options.is_new),
      {"--channel", "HZ", "The first-generation or small-craft channel on the label (default: the nearest)",
       [&](auto& text) {
         options.channel_hz = to_hertz(text);
         if (!(*options.channel_hz >= 406e6 && *options.channel_hz <= 406.1e6) &&
             std::abs(craft::channel_near(*options.channel_hz) - *options.channel_hz) > 1)
           throw std::invalid_argument("give a channel such as 406.031M or 27524k");
       }},
      {"--switch-on", "S", "When the beacon was switched on, in seconds from the start",
       [&](auto& text) { options.switch_on_s = to_number(text, -1e6, 1e6); }},
      {"--cancelled-at", "S", "When its cancellation was triggered",
       [&](auto& text) { options.cancelled_s = to_number(text, -1e6, 1e6); }},
      {"--clock-stability-ppb", "PPB",
       "How far the reference may wander during the test (default: by its uncertainty)",
       [&](auto& text) { options.clock_stability_ppb = to_number(text, 0, 1e6); }}};
}

}  // namespace bb::cli
