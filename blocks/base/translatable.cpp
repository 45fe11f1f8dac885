#include "blocks/base/translatable.h"

#include <mutex>
#include <set>

namespace bb {

std::string_view interned(const std::string& text) {
  static std::mutex mutex;
  static std::set<std::string> kept;
  const std::scoped_lock lock(mutex);
  return *kept.insert(text).first;
}

}  // namespace bb
