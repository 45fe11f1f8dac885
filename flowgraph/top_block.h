// Makes and runs GNU Radio graphs quietly and safely.
#pragma once

#include <gnuradio/logger.h>
#include <gnuradio/top_block.h>

#include <mutex>

namespace bb {

/// Call it before making any block: GNU Radio logs to standard output, where our results go.
inline gr::top_block_sptr make_quiet_top_block(const std::string& name) {
  gr::logging::singleton().set_default_level(gr::log_level::off);
  gr::logging::singleton().set_debug_level(gr::log_level::off);
  return gr::make_top_block(name);
}

/// GNU Radio writes to a global as a graph starts, so only one may start at a time.
inline void run_to_end(gr::top_block& top) {
  static std::mutex starting;
  {
    const std::scoped_lock lock(starting);
    top.start();
  }
  top.wait();
}

}  // namespace bb
