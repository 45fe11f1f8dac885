// The exit statuses of both programs. Scripts rely on them.
#pragma once

namespace bb {

enum ExitStatus { kDone = 0, kFailed = 1, kBadInput = 2, kIncomplete = 3 };

}  // namespace bb
