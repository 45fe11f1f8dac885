// What the worksheets that are lists of lines share: their lines, and the checks on what was typed.
#pragma once

#include "app/worksheets/worksheet.h"

namespace bb {

/// The line for a row of the limits. Its key is the end of the row's id, and its label the row's title and
/// unit.
FormLine line_for(std::string_view id, double least = -200, double most = 200);
FormLine optional_line(FormLine line);
FormLine uncertainty_line();

/// A form's entries.
class Form {
 public:
  explicit Form(const Worksheet& sheet) : sheet_(sheet) {}

  /// What was typed, or else the line's usual value.
  std::optional<double> number(std::string_view key) const;
  /// The two parts together.
  std::optional<double> level_dbm(std::string_view key) const;
  double uncertainty_db() const { return number("uncertainty_db").value(); }

  /// For a row whose line was made by line_for(). A number is taken to be good to `uncertainty`.
  Check check(std::string_view id, double uncertainty = 0, unsigned traits = 0) const;
  /// The same for each of its lines that is such a row's, of this group of ids.
  Checks answers(std::string_view group) const;

 private:
  std::string_view text(std::string_view key) const;

  const Worksheet& sheet_;
};

Check not_filled_in(const Limit& limit);

}  // namespace bb
