#include <fmt/core.h>
#include <glib.h>

#include "app/language/translate.h"
#include "app/report/parts.h"

namespace bb::report {
namespace {

using namespace plots;

std::string escaped(const std::string& text) {
  return std::unique_ptr<char, decltype(&g_free)>(g_markup_escape_text(valid_utf8(text).c_str(), -1), g_free)
      .get();
}

std::string colour(Ink ink) { return fmt::format("#{:06X}", rgb_of(ink, false)); }

class Svg : public Canvas {
 public:
  double em() const override { return 14; }

  void line(const std::vector<Point>& points, Ink ink, Stroke stroke) override {
    body += fmt::format(R"(<polyline fill="none" stroke="{}" stroke-width="{}"{} points=")", colour(ink),
                        stroke == Stroke::bold ? 2 : 1,
                        stroke == Stroke::dashed ? R"( stroke-dasharray="4 3")" : "");
    for (const Point& point : points) body += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
    body += "\"/>\n";
  }

  void fill(const Box& box, Ink ink) override {
    body += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" fill=\"{}\"/>\n",
                        box.x, box.y, box.width, box.height, colour(ink));
  }

  void text(Point at, const std::string& text, Align align, Ink ink) override {
    constexpr const char* kAnchors[] = {"start", "middle", "end"};
    body += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" fill=\"{}\">{}</text>\n", at.x,
                        at.y + 4, kAnchors[static_cast<int>(align)], colour(ink), escaped(text));
  }

  std::string body;
};

std::string element(std::string_view tag, const Text& text) {
  return fmt::format("<{0} style=\"color:{1}\">{2}</{0}>", tag, colour(text.ink), escaped(text.text));
}

std::string html_of(const Text& text) {
  constexpr const char* kTags[] = {"p", "h2", "h1"};
  return element(kTags[static_cast<int>(text.size)], text) + '\n';
}

std::string html_of(const Table& table) {
  std::string html = "<table>";
  for (const double width : table.widths) html += fmt::format("<col style=\"width:{:.1f}%\">", 100 * width);
  if (!table.head.empty()) {
    html += "<tr>";
    for (const std::string& name : table.head) html += element("th", {name});
    html += "</tr>\n";
  }
  for (const Table::Row& row : table.rows) {
    html += "<tr>";
    for (const Text& cell : row.cells) html += element("td", cell);
    html += "</tr>\n";
    if (!row.remark.empty())
      html += fmt::format("<tr class=\"remark\"><td></td><td colspan=\"{}\">{}</td></tr>\n",
                          row.cells.size() - 1, escaped(row.remark));
  }
  return html + "</table>\n";
}

std::string html_of(const Figure& figure) {
  Svg svg;
  const Box box = {0, 0, 900, 1.2 * figure.height * svg.em()};
  figure.draw(svg, box);
  return fmt::format("<svg role=\"img\" viewBox=\"0 0 {} {:.0f}\">\n{}</svg>\n", box.width, box.height,
                     svg.body);
}

std::string html_of(const Workshop& workshop) {
  return "<header>" +
         (workshop.logo_png.empty()
              ? ""
              : "<img alt=\"\" src=\"data:image/png;base64," + base64_of(workshop.logo_png) + "\">") +
         "<div><b>" + escaped(workshop.name) + "</b>\n" + escaped(workshop.address) + "</div></header>\n";
}

std::string html_of(const Blocks& blocks) {
  std::string html = "<section>\n";
  for (const auto& block : blocks) html += std::visit([](const auto& each) { return html_of(each); }, block);
  return html + "</section>\n";
}

}  // namespace

std::string to_html(const Document& document) {
  std::string html = std::string("<!DOCTYPE html>\n<html lang=\"") + std::string(language().code) +
                     "\"><head><meta charset=\"utf-8\">\n<title>" + escaped(document.title) + R"(</title>
<style>
body { font: 14px sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em; background: #fff; }
h1 { margin: 0.2em 0; } h2 { margin: 1.4em 0 0.4em; font-size: 1.2em; break-after: avoid; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { text-align: left; vertical-align: top; padding: 3px 6px 3px 0; white-space: pre-wrap; overflow-wrap: anywhere; }
td { border-top: 1px solid #D3D9E0; } .remark td { border: 0; padding-top: 0; color: #5F6B78; }
svg { width: 100%; font-size: 12px; }
header { display: flex; gap: 1em; white-space: pre-wrap; } header img { max-height: 5em; max-width: 14em; }
section + section { break-before: page; margin-top: 4em; }
@media print { body { font-size: 8pt; margin: 0; } }
</style></head><body>
)";
  return html + html_of(document.workshop) + html_of(document.front) + html_of(document.annex) +
         "</body></html>\n";
}

}  // namespace bb::report
