// Makes and runs GNU Radio graphs quietly and safely.
#pragma once

#include <gnuradio/logger.h>
#include <gnuradio/top_block.h>

#include <exception>
#include <mutex>

namespace bb {

/// Call it before making any block: GNU Radio logs to standard output, where our results go.
inline gr::top_block_sptr make_quiet_top_block(const std::string& name) {
  gr::logging::singleton().set_default_level(gr::log_level::off);
  gr::logging::singleton().set_debug_level(gr::log_level::off);
  // GNU Radio would put in a terminate handler of its own, in place of the one that guards UHD.
  const std::terminate_handler handler = std::get_terminate();
  gr::top_block_sptr top = gr::make_top_block(name);
  std::set_terminate(handler);
  return top;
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
