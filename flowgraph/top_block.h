#pragma once

#include <gnuradio/logger.h>
#include <gnuradio/top_block.h>

namespace bb {

/// Call it before making any block: GNU Radio logs to standard output, where our results go.
inline gr::top_block_sptr make_quiet_top_block(const std::string& name) {
  gr::logging::singleton().set_default_level(gr::log_level::off);
  gr::logging::singleton().set_debug_level(gr::log_level::off);
  return gr::make_top_block(name);
}

}  // namespace bb
