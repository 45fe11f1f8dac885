// A report as plain text and drawings, which HTML and PDF each lay out. No text in it is ever markup.
#pragma once

#include <functional>
#include <variant>

#include "app/plots/canvas.h"
#include "app/record/test_record.h"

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

struct Document {
  std::string title;
  std::vector<std::variant<Text, Table, Figure>> blocks;
};

/// The test must have been judged.
Document document_of(const TestRecord& test);

std::string to_html(const Document& document);
/// A4. Throws InputError.
std::string to_pdf(const Document& document);

}  // namespace bb::report
