// A report as plain text and drawings, which HTML and PDF each lay out. No text in it is ever markup.
#pragma once

#include <functional>
#include <variant>

#include "app/plots/canvas.h"
#include "app/record/test_record.h"
#include "app/record/workshop.h"

namespace bb::report {

struct Text {
  enum class Size { body, heading, title };

  std::string text;
  plots::Ink ink = plots::Ink::text;
  Size size = Size::body;
};

struct Table {
  /// Empty for none.
  std::vector<std::string> head;
  /// As parts of the whole.
  std::vector<double> widths;
  struct Row {
    std::vector<Text> cells;
    /// Under the cells, from the second column on.
    std::string remark;
  };
  std::vector<Row> rows;
};

/// As wide as the page.
struct Figure {
  /// In lines of text.
  double height = 0;
  std::function<void(plots::Canvas&, const plots::Box&)> draw;
};

using Blocks = std::vector<std::variant<Text, Table, Figure>>;

struct Document {
  std::string title;
  Workshop workshop;
  /// Page one, under the workshop's name. It stands alone, and is made to fit.
  Blocks front;
  Blocks annex;
};

/// The test must have been judged.
Document document_of(const TestRecord& test, Workshop workshop);

std::string to_html(const Document& document);
/// On the workshop's paper. Throws InputError.
std::string to_pdf(const Document& document);

/// Its pixels are 0xFFRRGGBB, row by row.
struct PageImage {
  int width = 0;
  int height = 0;
  std::span<const unsigned char> pixels;
};
/// The PDF's pages one after another, for a printer or a preview.
void draw_pages(const Document& document, double dots_per_inch,
                const std::function<void(const PageImage&)>& take);

}  // namespace bb::report
