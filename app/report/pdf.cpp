#include <cairo-pdf.h>
#include <fmt/core.h>
#include <pango/pangocairo.h>

#include <algorithm>

#include "app/report/parts.h"
#include "hw/input_error.h"

namespace bb::report {
namespace {

using namespace plots;

// In points.
constexpr double kMargin = 42;
constexpr double kBodySize = 7.5;

Point size_of(Paper paper) { return paper == Paper::letter ? Point{612, 792} : Point{595.28, 841.89}; }

template <auto Free>
struct Freer {
  void operator()(auto* object) const { Free(object); }
};
template <typename T, auto Free>
using Owned = std::unique_ptr<T, Freer<Free>>;
using Layout = Owned<PangoLayout, g_object_unref>;

using Surface = Owned<cairo_surface_t, cairo_surface_destroy>;

/// Null if the bytes are no PNG.
Surface logo_from(std::string_view png) {
  Surface image(cairo_image_surface_create_from_png_stream(
      [](void* source, unsigned char* data, unsigned size) {
        auto& rest = *static_cast<std::string_view*>(source);
        if (rest.size() < size) return CAIRO_STATUS_READ_ERROR;
        std::ranges::copy(rest.substr(0, size), data);
        rest.remove_prefix(size);
        return CAIRO_STATUS_SUCCESS;
      },
      &png));
  return cairo_surface_status(image.get()) == CAIRO_STATUS_SUCCESS ? std::move(image) : nullptr;
}

/// Lays blocks out on pages. Pango finds a font for each script, so Japanese prints wherever one is
/// installed.
class Pages : public Canvas {
 public:
  /// The surface counts in points.
  Pages(const Document& document, cairo_surface_t* surface, std::function<void(cairo_t*)> turn_page)
      : document_(document), cairo_(cairo_create(surface)), turn_page_(std::move(turn_page)) {
    // Lines then break at the same words on every surface.
    const Owned<cairo_font_options_t, cairo_font_options_destroy> options(cairo_font_options_create());
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo(), options.get());
  }

  /// Gives how many pages it took.
  int add_front(double scale) {
    begin_part(scale);
    add_letterhead(document_.workshop);
    add_part(document_.front);
    return page_;
  }

  void add_annex() {
    begin_part(1);
    add_part(document_.annex);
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

 private:
  void begin_part(double scale) {
    cairo_identity_matrix(cairo());
    cairo_scale(cairo(), scale, scale);
    const Point paper = report::size_of(document_.workshop.paper);
    y_ = margin_ = kMargin / scale;
    width_ = paper.x / scale - 2 * margin_;
    foot_ = paper.y / scale - margin_ - 8;
  }

  void add_part(const Blocks& blocks) {
    is_front_ = &blocks == &document_.front;
    for (const auto& block : blocks) std::visit([&](const auto& each) { add(each); }, block);
    end_page();
  }

  void add_letterhead(const Workshop& workshop) {
    if (workshop.name.empty() && workshop.address.empty() && workshop.logo_png.empty()) return;
    Point taken;
    if (const Surface logo = logo_from(workshop.logo_png)) {
      const Point pixels = {1.0 * cairo_image_surface_get_width(logo.get()),
                            1.0 * cairo_image_surface_get_height(logo.get())};
      const double scale = std::min(130 / pixels.x, 42 / pixels.y);
      cairo_save(cairo());
      cairo_translate(cairo(), margin_, y_);
      cairo_scale(cairo(), scale, scale);
      cairo_set_source_surface(cairo(), logo.get(), 0, 0);
      cairo_paint(cairo());
      cairo_restore(cairo());
      taken = {scale * pixels.x + 10, scale * pixels.y};
    }
    const Layout name = lay_out(workshop.name, 11, true, width_ - taken.x);
    const Layout address = lay_out(workshop.address, kBodySize, false, width_ - taken.x);
    show(name, {margin_ + taken.x, y_}, Ink::text);
    show(address, {margin_ + taken.x, y_ + size_of(name).y + 1}, Ink::faint);
    y_ += std::max(taken.y, size_of(name).y + size_of(address).y) + 5;
    line({{margin_, y_}, {margin_ + width_, y_}}, Ink::text, Stroke::bold);
    y_ += 6;
  }

  void add(const Text& text) {
    const bool is_body = text.size == Text::Size::body;
    const Layout layout = lay_out(text.text,
                                  is_body                          ? kBodySize
                                  : text.size == Text::Size::title ? 15
                                                                   : 10,
                                  !is_body, width_);
    if (text.size == Text::Size::heading) {
      y_ += is_front_ ? 5 : 8;
      // With room for a figure, so that it does not end a page.
      if (!is_front_) make_room(150);
    }
    make_room(size_of(layout).y);
    show(layout, {margin_, y_}, text.ink);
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
    figure.draw(*this, {margin_, y_, width_, height});
    y_ += height;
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
    pango_layout_set_text(layout.get(), valid_utf8(text).c_str(), -1);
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
    text({margin_ + width_, foot_ + 16}, fmt::format("{}  –  {}", document_.title, ++page_), Align::right,
         Ink::faint);
    turn_page_(cairo());
    y_ = margin_;
  }

  /// True if that took a new page.
  bool make_room(double height) {
    const bool is_full = y_ + height > foot_ && y_ > margin_;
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
      cells.push_back(lay_out(row.cells[i].text, kBodySize, bold, table.widths[i] * width_ - 4));
      height = std::max(height, size_of(cells.back()).y);
    }
    const double indent = table.widths[0] * width_;
    const Layout remark = lay_out(row.remark, kBodySize - 0.5, false, width_ - indent);
    const double remark_height = row.remark.empty() ? 0 : size_of(remark).y;
    if (make_room(height + remark_height + 3) && head != nullptr) add_row(table, *head, true, nullptr);
    if (!bold) line({{margin_, y_}, {margin_ + width_, y_}}, Ink::grid, Stroke::thin);
    y_ += 1.5;
    double x = margin_;
    for (size_t i = 0; i < cells.size(); x += table.widths[i++] * width_) {
      const bool fits = y_ + size_of(cells[i]).y < foot_;
      fits ? show(cells[i], {x, y_}, row.cells[i].ink) : show_flowing(cells[i], x, row.cells[i].ink);
      if (!fits) height = 0;
    }
    show(remark, {margin_ + indent, y_ + height}, Ink::faint);
    y_ += height + remark_height + 1.5;
  }

  const Document& document_;
  Owned<cairo_t, cairo_destroy> cairo_;
  std::function<void(cairo_t*)> turn_page_;
  bool is_front_ = false;
  double margin_ = 0;
  double width_ = 0;
  double foot_ = 0;
  double y_ = 0;
  int page_ = 0;
};

/// The largest type in which page one is one page.
double scale_of_front(const Document& document) {
  const Surface nowhere(cairo_recording_surface_create(CAIRO_CONTENT_COLOR, nullptr));
  double scale = 1.2;
  while (scale > 0.6 && Pages(document, nowhere.get(), [](cairo_t*) {}).add_front(scale) > 1) scale -= 0.05;
  return scale;
}

void lay_out_on(cairo_surface_t* surface, const Document& document, std::function<void(cairo_t*)> turn_page) {
  Pages pages(document, surface, std::move(turn_page));
  pages.add_front(scale_of_front(document));
  if (!document.annex.empty()) pages.add_annex();
}

void check_status(cairo_surface_t* surface) {
  if (const cairo_status_t status = cairo_surface_status(surface))
    throw InputError(phrase("the report cannot be drawn"), cairo_status_to_string(status));
}

}  // namespace

std::string to_pdf(const Document& document) {
  std::string bytes;
  const Point paper = size_of(document.workshop.paper);
  const Surface surface(cairo_pdf_surface_create_for_stream(
      [](void* all, const unsigned char* data, unsigned size) {
        static_cast<std::string*>(all)->append(reinterpret_cast<const char*>(data), size);
        return CAIRO_STATUS_SUCCESS;
      },
      &bytes, paper.x, paper.y));
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_TITLE, document.title.c_str());
  lay_out_on(surface.get(), document, cairo_show_page);
  cairo_surface_finish(surface.get());
  check_status(surface.get());
  return bytes;
}

void draw_pages(const Document& document, double dots_per_inch,
                const std::function<void(const PageImage&)>& take) {
  const double scale = dots_per_inch / 72;
  const Point paper = size_of(document.workshop.paper);
  const int width = static_cast<int>(scale * paper.x);
  const int height = static_cast<int>(scale * paper.y);
  const Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height));
  check_status(surface.get());
  cairo_surface_set_device_scale(surface.get(), scale, scale);
  const std::span pixels(cairo_image_surface_get_data(surface.get()), size_t{4} * width * height);
  const auto whiten = [&] {
    std::ranges::fill(pixels, 0xFF);
    cairo_surface_mark_dirty(surface.get());
  };
  whiten();
  lay_out_on(surface.get(), document, [&](cairo_t*) {
    cairo_surface_flush(surface.get());
    take({width, height, pixels});
    whiten();
  });
}

}  // namespace bb::report
