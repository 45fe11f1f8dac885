// The two parts of a report, and what they and its formats share.
#pragma once

#include "app/report/document.h"

namespace bb::report {

/// Each has a label and a text.
using Lines = std::vector<std::pair<std::string, std::string>>;

inline Text heading_of(const std::string& text) { return {text, plots::Ink::text, Text::Size::heading}; }
Table facts_table(const Lines& facts);
/// Bytes that are not UTF-8 become U+FFFD.
std::string valid_utf8(const std::string& text);

/// The title is put before it.
Blocks front_page_of(const TestRecord& test);
Blocks annex_of(const TestRecord& test);

}  // namespace bb::report
