#include "app/reading.h"

namespace bb {

Reading::Reading(std::function<Sources()> open, ListenOptions options)
    : thread_([this, open = std::move(open), options = std::move(options)](const std::stop_token& stop) {
        try {
          const ListenHandlers handlers = {
              nullptr, [this](std::optional<double> fraction, double) { progress_ = fraction.value_or(-1); }};
          timeline_ = listen(open(), options, handlers, stop);
          if (stop.stop_requested()) timeline_.warnings.emplace_back("Reading was stopped before the end.");
        } catch (const std::exception& error) {
          error_ = error.what();
        }
        done_ = true;
      }) {}

std::optional<double> Reading::progress() const {
  const double fraction = progress_;
  return fraction < 0 ? std::nullopt : std::optional(fraction);
}

}  // namespace bb
