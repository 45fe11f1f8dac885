// Finds the files within a tar archive, so that they can be read where they lie.
#pragma once

#include <vector>

#include "hw/byte_stream.h"

namespace bb::hw {

struct TarMember {
  std::string name;
  uint64_t first_byte = 0;
  uint64_t bytes = 0;
};

bool is_tar(std::string_view head);
/// Its plain files, as far as the archive is whole. It must not be a pipe.
std::vector<TarMember> list_tar(ByteStream& archive);

}  // namespace bb::hw
