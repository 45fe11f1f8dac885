#include "app/plots/position_chart.h"

#include <algorithm>
#include <numbers>

#include "app/language/translate.h"

namespace bb::plots {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// At its true distance and bearing, so that it lies on the same side of a circle as its check has it.
Point seen_from(Position centre, Position place) {
  const double from = centre.latitude_deg * kRadiansPerDegree;
  const double to = place.latitude_deg * kRadiansPerDegree;
  const double across = (place.longitude_deg - centre.longitude_deg) * kRadiansPerDegree;
  const double bearing =
      std::atan2(std::sin(across) * std::cos(to),
                 std::cos(from) * std::sin(to) - std::sin(from) * std::cos(to) * std::cos(across));
  const double metres = distance_m(centre, place);
  return {metres * std::sin(bearing), metres * std::cos(bearing)};
}

Series circle_of(double radius, Ink ink) {
  Series circle{{}, Series::Style::limit, ink};
  for (int degrees = 0; degrees <= 360; degrees += 5)
    circle.points.push_back(
        {radius * std::cos(degrees * kRadiansPerDegree), radius * std::sin(degrees * kRadiansPerDegree)});
  return circle;
}

}  // namespace

std::vector<ReceivedPosition> positions_of(const TestRecord& test) {
  const std::optional<Report>& report = test.report;
  std::vector<ReceivedPosition> positions;
  for (const Event& event : test.timeline.events) {
    if (!event.valid()) continue;
    const BeaconMessage* burst = event.beacon();
    if (burst != nullptr && burst->position &&
        (!report || (report->beacon && report->beacon->hex_id == burst->hex_id)))
      positions.push_back({*burst->position, Band::satellite});
    const ais::Message* frame = event.ais();
    if (frame != nullptr && frame->report && frame->report->position &&
        (report ? report->ais_mmsi == frame->mmsi : ais::station_of(frame->mmsi) != ais::Station::other))
      positions.push_back({*frame->report->position, Band::ais});
  }
  return positions;
}

std::vector<Chart> position_charts(const TestRecord& test) {
  const std::vector<ReceivedPosition> positions = positions_of(test);
  if (positions.empty()) return {};
  const std::optional<TruePosition>& truth = test.options.true_position;
  const Position centre = truth ? truth->position : positions.back().position;
  Chart chart{.is_square = true};
  double reach_m = 20;
  for (const Band band : {Band::satellite, Band::ais}) {
    Series dots{{}, Series::Style::dots, ink_of(band)};
    for (const ReceivedPosition& each : positions) {
      if (each.band != band) continue;
      dots.points.push_back(seen_from(centre, each.position));
      reach_m = std::max(reach_m, distance_m(centre, each.position));
    }
    if (dots.points.empty()) continue;
    chart.series.push_back(std::move(dots));
    for (const Check& check : test.report ? std::span(test.report->checks) : std::span<const Check>()) {
      if (!truth || check.limit.band != band || !check.limit.id.ends_with(".position_error_m")) continue;
      chart.series.push_back(circle_of(check.limit.high, ink_of(band)));
      reach_m = std::max(reach_m, check.limit.high);
    }
  }
  const bool is_far = reach_m > 3000;
  for (Series& series : chart.series) {
    for (Point& point : series.points) point = is_far ? Point{point.x / 1e3, point.y / 1e3} : point;
  }
  const double reach = 1.15 * (is_far ? reach_m / 1e3 : reach_m);
  chart.x = chart.y = {-reach, reach};
  const char* unit = is_far ? "km" : "m";
  chart.title = tr(truth ? phrase("{} north of the true position", unit)
                         : phrase("{} north of the last position", unit));
  chart.x_label = tr(phrase("{} east", unit));
  return {chart};
}

std::string map_address(Position position) {
  return fmt::format("https://www.openstreetmap.org/?mlat={0:.5f}&mlon={1:.5f}#map=14/{0:.5f}/{1:.5f}",
                     position.latitude_deg, position.longitude_deg);
}

}  // namespace bb::plots
