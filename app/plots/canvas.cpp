#include "app/plots/canvas.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/language/translate.h"

namespace bb::plots {

uint32_t rgb_of(Ink ink, bool dark) {
  constexpr uint32_t kLight[] = {0xFFFFFF, 0x1B2128, 0x5F6B78, 0xD3D9E0, 0x00825F,
                                 0xB86E00, 0x1F6BC4, 0x177235, 0x945C00, 0xC01C1C};
  constexpr uint32_t kDark[] = {0x14181D, 0xE6EAEF, 0x9AA6B2, 0x353E49, 0x2FC49A,
                                0xF0AC3A, 0x62A8F5, 0x6FD08C, 0xF2C14E, 0xFF7A70};
  return (dark ? kDark : kLight)[static_cast<int>(ink)];
}

Ink ink_of(Band band) { return is_homer(band) ? Ink::homer : band == Band::ais ? Ink::ais : Ink::satellite; }

Ink ink_of(Verdict verdict) {
  constexpr Ink kInks[] = {Ink::faint, Ink::good, Ink::faint, Ink::doubt, Ink::alarm};
  return kInks[static_cast<int>(verdict)];
}

Ink ink_of(const Check& check) { return check.is_not_judged() ? Ink::faint : ink_of(check.verdict); }

std::string label_of(const Check& check) {
  return check.is_not_judged() ? tr("○ Not judged") : label_of(check.verdict);
}

std::string label_of(Verdict verdict, bool is_overall) {
  if (verdict == Verdict::pass) return tr("✓ Pass");
  if (verdict == Verdict::not_applicable) return tr("– Not applicable");
  if (verdict == Verdict::fail) return tr("✗ Fail");
  return is_overall                         ? tr("? Incomplete")
         : verdict == Verdict::inconclusive ? tr("? Inconclusive")
                                            : tr("○ Not observed");
}

void Canvas::outline(const Box& box, Ink ink, Stroke stroke) {
  line({{box.x, box.y},
        {box.right(), box.y},
        {box.right(), box.bottom()},
        {box.x, box.bottom()},
        {box.x, box.y}},
       ink, stroke);
}

void Canvas::hatch(const Box& box, Ink ink) {
  const double pitch = 0.7 * em();
  for (auto i = static_cast<long>(std::ceil((box.x - box.height) / pitch));
       static_cast<double>(i) * pitch < box.right(); ++i) {
    const double foot = static_cast<double>(i) * pitch;
    const double left = std::max(foot, box.x);
    const double right = std::min(foot + box.height, box.right());
    line({{left, box.bottom() - (left - foot)}, {right, box.bottom() - (right - foot)}}, ink, Stroke::thin);
  }
}

double round_step(double least) {
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  return decade * (least > 5 * decade ? 10 : least > 2 * decade ? 5 : least > decade ? 2 : 1);
}

std::string tick_text(double value, double step) {
  return fmt::format("{:.{}f}", std::abs(value) < step / 2 ? 0 : value,
                     std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9))));
}

}  // namespace bb::plots
