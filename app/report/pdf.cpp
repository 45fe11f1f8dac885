#include <cairo-pdf.h>
#include <fmt/core.h>
#include <pango/pangocairo.h>

#include <algorithm>

#include "app/report/document.h"
#include "hw/input_error.h"

namespace bb::report {
namespace {

using namespace plots;

// In points.
constexpr double kPageWidth = 595.28;
constexpr double kPageHeight = 841.89;
constexpr double kMargin = 42;
constexpr double kWidth = kPageWidth - 2 * kMargin;
constexpr double kFoot = kPageHeight - kMargin - 8;
constexpr double kBodySize = 7.5;

template <auto Free>
struct Freer {
  void operator()(auto* object) const { Free(object); }
};
template <typename T, auto Free>
using Owned = std::unique_ptr<T, Freer<Free>>;
using Layout = Owned<PangoLayout, g_object_unref>;

/// Pango finds a font for each script, so Japanese prints wherever one is installed.
class Pdf : public Canvas {
 public:
  explicit Pdf(std::string title) : title_(std::move(title)) {
    cairo_pdf_surface_set_metadata(surface_.get(), CAIRO_PDF_METADATA_TITLE, title_.c_str());
  }

  double em() const override { return 8.5; }

  void line(const std::vector<Point>& points, Ink ink, Stroke stroke) override {
    constexpr double kDashes[] = {2.5, 1.5};
    use(ink);
    cairo_set_line_width(cairo(), stroke == Stroke::bold ? 1.1 : 0.5);
    cairo_set_line_join(cairo(), CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cairo(), kDashes, stroke == Stroke::dashed ? 2 : 0, 0);
    cairo_new_path(cairo());
    for (const Point& point : points) cairo_line_to(cairo(), point.x, point.y);
    cairo_stroke(cairo());
  }

  void fill(const Box& box, Ink ink) override {
    use(ink);
    cairo_rectangle(cairo(), box.x, box.y, box.width, box.height);
    cairo_fill(cairo());
  }

  void text(Point at, const std::string& text, Align align, Ink ink) override {
    const Layout layout = lay_out(text, 7, false, -1);
    const Point size = size_of(layout);
    show(layout, {at.x - size.x * static_cast<int>(align) / 2, at.y - size.y / 2}, ink);
  }

  void add(const Text& text) {
    const bool is_body = text.size == Text::Size::body;
    const Layout layout = lay_out(text.text,
                                  is_body                          ? kBodySize
                                  : text.size == Text::Size::title ? 15
                                                                   : 10,
                                  !is_body, kWidth);
    if (text.size == Text::Size::heading) {
      y_ += 8;
      // With room for a figure, so that it does not end a page.
      make_room(150);
    }
    make_room(size_of(layout).y);
    show(layout, {kMargin, y_}, text.ink);
    y_ += size_of(layout).y + 3;
  }

  void add(const Table& table) {
    Table::Row head;
    for (const std::string& name : table.head) head.cells.push_back({name});
    if (!head.cells.empty()) add_row(table, head, true, nullptr);
    for (const Table::Row& row : table.rows) add_row(table, row, false, head.cells.empty() ? nullptr : &head);
  }

  void add(const Figure& figure) {
    const double height = 1.15 * figure.height * em();
    make_room(height);
    figure.draw(*this, {kMargin, y_, kWidth, height});
    y_ += height;
  }

  std::string finish() {
    end_page();
    cairo_surface_finish(surface_.get());
    if (const cairo_status_t status = cairo_surface_status(surface_.get()))
      throw InputError("the PDF cannot be made", cairo_status_to_string(status));
    return std::move(bytes_);
  }

 private:
  static cairo_status_t take(void* bytes, const unsigned char* data, unsigned size) {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), size);
    return CAIRO_STATUS_SUCCESS;
  }

  cairo_t* cairo() const { return cairo_.get(); }

  void use(Ink ink) const {
    const uint32_t rgb = rgb_of(ink, false);
    cairo_set_source_rgb(cairo(), (rgb >> 16U) / 255.0, (rgb >> 8U & 255U) / 255.0, (rgb & 255U) / 255.0);
  }

  /// A negative width does not wrap.
  Layout lay_out(const std::string& text, double size, bool bold, double width) const {
    Layout layout(pango_cairo_create_layout(cairo()));
    PangoContext* context = pango_layout_get_context(layout.get());
    pango_context_set_round_glyph_positions(context, FALSE);
    // Where several fonts have a kanji, the Japanese form is wanted.
    pango_context_set_language(context, pango_language_from_string("ja"));
    const Owned<PangoFontDescription, pango_font_description_free> font(
        pango_font_description_from_string(bold ? "DejaVu Sans Bold" : "DejaVu Sans"));
    pango_font_description_set_absolute_size(font.get(), size * PANGO_SCALE);
    pango_layout_set_font_description(layout.get(), font.get());
    pango_layout_set_width(layout.get(), width < 0 ? -1 : pango_units_from_double(width));
    pango_layout_set_wrap(layout.get(), PANGO_WRAP_WORD_CHAR);
    pango_layout_set_text(layout.get(),
                          Owned<char, g_free>(g_utf8_make_valid(text.data(), std::ssize(text))).get(), -1);
    return layout;
  }

  static Point size_of(const Layout& layout) {
    int width = 0;
    int height = 0;
    pango_layout_get_size(layout.get(), &width, &height);
    return {pango_units_to_double(width), pango_units_to_double(height)};
  }

  void show(const Layout& layout, Point at, Ink ink) const {
    use(ink);
    cairo_move_to(cairo(), at.x, at.y);
    pango_cairo_show_layout(cairo(), layout.get());
  }

  void end_page() {
    text({kPageWidth - kMargin, kPageHeight - kMargin + 8}, fmt::format("{}  –  {}", title_, ++page_),
         Align::right, Ink::faint);
    cairo_show_page(cairo());
    y_ = kMargin;
  }

  /// True if that took a new page.
  bool make_room(double height) {
    const bool is_full = y_ + height > kFoot && y_ > kMargin;
    if (is_full) end_page();
    return is_full;
  }

  /// A cell that is taller than a page goes on over the next ones, line by line.
  void show_flowing(const Layout& layout, double x, Ink ink) {
    for (GSList* line = pango_layout_get_lines_readonly(layout.get()); line != nullptr; line = line->next) {
      make_room(1.3 * kBodySize);
      use(ink);
      cairo_move_to(cairo(), x, y_ + kBodySize);
      pango_cairo_show_layout_line(cairo(), static_cast<PangoLayoutLine*>(line->data));
      y_ += 1.3 * kBodySize;
    }
  }

  void add_row(const Table& table, const Table::Row& row, bool bold, const Table::Row* head) {
    std::vector<Layout> cells;
    double height = 0;
    for (size_t i = 0; i < row.cells.size(); ++i) {
      cells.push_back(lay_out(row.cells[i].text, kBodySize, bold, table.widths[i] * kWidth - 4));
      height = std::max(height, size_of(cells.back()).y);
    }
    const double indent = table.widths[0] * kWidth;
    const Layout remark = lay_out(row.remark, kBodySize - 0.5, false, kWidth - indent);
    const double remark_height = row.remark.empty() ? 0 : size_of(remark).y;
    if (make_room(height + remark_height + 3) && head != nullptr) add_row(table, *head, true, nullptr);
    if (!bold) line({{kMargin, y_}, {kMargin + kWidth, y_}}, Ink::grid, Stroke::thin);
    y_ += 1.5;
    double x = kMargin;
    for (size_t i = 0; i < cells.size(); x += table.widths[i++] * kWidth) {
      const bool fits = y_ + size_of(cells[i]).y < kFoot;
      fits ? show(cells[i], {x, y_}, row.cells[i].ink) : show_flowing(cells[i], x, row.cells[i].ink);
      if (!fits) height = 0;
    }
    show(remark, {kMargin + indent, y_ + height}, Ink::faint);
    y_ += height + remark_height + 1.5;
  }

  std::string title_;
  std::string bytes_;
  Owned<cairo_surface_t, cairo_surface_destroy> surface_{
      cairo_pdf_surface_create_for_stream(take, &bytes_, kPageWidth, kPageHeight)};
  Owned<cairo_t, cairo_destroy> cairo_{cairo_create(surface_.get())};
  double y_ = kMargin;
  int page_ = 0;
};

}  // namespace

std::string to_pdf(const Document& document) {
  Pdf pdf(document.title);
  for (const auto& block : document.blocks) std::visit([&](const auto& each) { pdf.add(each); }, block);
  return pdf.finish();
}

}  // namespace bb::report
