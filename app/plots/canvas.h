// The canvas that plots are drawn on, be it the window, a web page or a PDF; and its inks.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "app/checks/judge.h"
#include "blocks/base/band.h"

namespace bb::plots {

enum class Ink { paper, text, faint, grid, homer, ais, satellite, good, doubt, alarm };

/// 0xRRGGBB. The bands' colours stay apart for the colour-blind.
uint32_t rgb_of(Ink ink, bool dark);
Ink ink_of(Band band);
Ink ink_of(Verdict verdict);
Ink ink_of(const Check& check);
std::string label_of(const Check& check);
/// A word with a shape before it, so that colour is never the only sign. `is_overall` calls an open one
/// incomplete.
std::string label_of(Verdict verdict, bool is_overall = false);

struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  double right() const { return x + width; }
  double bottom() const { return y + height; }
  double middle() const { return y + height / 2; }
};

enum class Stroke { thin, bold, dashed };
enum class Align { left, center, right };

class Canvas {
 public:
  virtual ~Canvas() = default;
  /// The height of a line of text.
  virtual double em() const = 0;
  virtual void line(const std::vector<Point>& points, Ink ink, Stroke stroke) = 0;
  virtual void fill(const Box& box, Ink ink) = 0;
  /// `at.y` is the middle of the line. The text is never markup.
  virtual void text(Point at, const std::string& text, Align align, Ink ink) = 0;

  void outline(const Box& box, Ink ink, Stroke stroke);
  void hatch(const Box& box, Ink ink);
  /// About how wide a text comes out.
  double width_of(const std::string& text) const {
    double ems = 0;
    // By the first byte of each character: kana and kanji take three, and are square.
    for (const unsigned char byte : text) ems += byte >= 0xE3 ? 1 : byte >> 6U == 2 ? 0 : 0.56;
    return ems * em();
  }
};

/// 1, 2 or 5 times a power of ten, and no less than `least`.
double round_step(double least);
/// With as many decimals as a step of that size needs.
std::string tick_text(double value, double step);

}  // namespace bb::plots
