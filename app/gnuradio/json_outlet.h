// Where a block's lines of JSON go.
#pragma once

#include <gnuradio/block.h>

#include <fstream>

#include "blocks/gr/findings.h"

namespace bb {

/// A symbol would never be freed, so a line is a PDU.
inline pmt::pmt_t json_pdu(const std::string& line, const pmt::pmt_t& facts = pmt::make_dict()) {
  const std::vector<uint8_t> bytes(line.begin(), line.end());
  return pmt::cons(facts, pmt::init_u8vector(bytes.size(), bytes));
}

/// A file to which lines are appended.
class JsonFile {
 public:
  /// An empty path keeps nothing. Throws std::invalid_argument.
  explicit JsonFile(std::string path) : path_(std::move(path)) {
    if (!path_.empty()) file_.open(path_, std::ios::app);
    if (!file_) throw std::invalid_argument(path_ + ": it cannot be written");
  }

  void append(const std::string& line) {
    if (file_.is_open() && file_ && !(file_ << line + '\n' << std::flush))
      tell_user(path_ + ": it cannot be written; is the disk full?");
  }

 private:
  std::string path_;
  std::ofstream file_;
};

}  // namespace bb
