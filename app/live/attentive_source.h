#pragma once

#include "app/emulator/examiner.h"
#include "app/listen.h"
#include "app/live/conversation.h"
#include "app/live/live_source.h"

// Live sources that do something about what they hear.
namespace bb::live {

/// Closes the window at the first 406 MHz burst with a position.
std::unique_ptr<hw::Source> until_position(std::unique_ptr<hw::Source> source,
                                           std::shared_ptr<Window> window);

/// Examines the Class B unit that it hears through the interlock, and closes the window when that is done.
std::unique_ptr<hw::Source> examining(std::unique_ptr<hw::Source> source, std::shared_ptr<Window> window,
                                      std::unique_ptr<Interlock> interlock,
                                      const emulator::Examination& examination, const std::stop_token& stop);

}  // namespace bb::live
