#include "blocks/small_craft/frame.h"

#include <numeric>

namespace bb::craft {
namespace {

constexpr int kDxSync = 125;
constexpr int kFirstRxSync = 111;
constexpr int kEos = 127;
constexpr int kDxSyncCount = 6;
/// A character's RX copy comes this many pairs after its DX one.
constexpr int kLag = 2;

int ecc_of(const Characters& packet) {
  return std::accumulate(packet.begin(), packet.end(), 0, std::bit_xor{});
}

std::optional<int> character_at(const Bits& bits, int place) {
  return read_character(bits, place * kCharacterBits + 1);
}

/// The two copies of the character at this place after the sync.
struct Copies {
  Copies(const Bits& bits, int place)
      : dx(character_at(bits, 2 * (kDxSyncCount + place))),
        rx(character_at(bits, 2 * (kDxSyncCount + place + kLag) + 1)) {}

  bool holds(int value) const { return dx == value || rx == value; }
  bool agree() const { return dx && dx == rx; }

  std::optional<int> dx;
  std::optional<int> rx;
};

/// The call, if its packet has this many characters.
Call read_packet(const Bits& bits, int size) {
  Call call{.repaired = Copies(bits, size).agree() ? 0 : 1};
  std::optional<int> doubtful;
  bool is_lost = false;
  for (int place = 0; place < size; ++place) {
    const Copies copies(bits, place);
    call.packet.push_back(copies.dx.value_or(copies.rx.value_or(0)));
    call.repaired += copies.agree() ? 0 : 1;
    const bool differ = copies.dx && copies.rx && !copies.agree();
    // Seven bits of ECC can settle one doubt, and still check the rest.
    is_lost = is_lost || (!copies.dx && !copies.rx) || (differ && doubtful);
    if (differ) doubtful = place;
  }
  const Copies ecc(bits, size + 1);
  call.repaired += ecc.agree() ? 0 : 1;
  std::vector<Call> readings;
  for (int choice = 0; choice < (doubtful ? 2 : 1) && !is_lost; ++choice) {
    if (choice == 1) call.packet[*doubtful] = *Copies(bits, *doubtful).rx;
    call.ecc_covers_eos = ecc.holds(ecc_of(call.packet) ^ kEos);
    if (call.ecc_covers_eos || ecc.holds(ecc_of(call.packet))) readings.push_back(call);
  }
  if (readings.size() != 1) return {call.packet};
  readings[0].valid = true;
  return readings[0];
}

}  // namespace

const Bits& sync_bits() {
  static const Bits bits = frame_bits({}).slice(1, 2 * kDxSyncCount * kCharacterBits);
  return bits;
}

Bits frame_bits(const Characters& packet, bool ecc_covers_eos) {
  std::vector<int> dx(kDxSyncCount, kDxSync);
  dx.insert(dx.end(), packet.begin(), packet.end());
  dx.insert(dx.end(), {kEos, ecc_of(packet) ^ (ecc_covers_eos ? kEos : 0), kEos, kEos});
  Bits bits;
  for (int pair = 0; pair < std::ssize(dx); ++pair) {
    bits.append(bits_of_character(dx[pair]));
    bits.append(bits_of_character(pair < kDxSyncCount + kLag ? kFirstRxSync - pair : dx[pair - kLag]));
  }
  return bits;
}

Frame read_frame(const Bits& bits) {
  Frame frame;
  for (int size = kLeastPacket; 2 * (kDxSyncCount + size) * kCharacterBits < bits.size(); ++size) {
    if (!Copies(bits, size).holds(kEos)) continue;
    const int closing =
        (Copies(bits, size + 2).dx == kEos ? 1 : 0) + (Copies(bits, size + 3).dx == kEos ? 1 : 0);
    if (closing == 0 && !Copies(bits, size).agree()) continue;
    Frame trial{read_packet(bits, size), 2 * (kDxSyncCount + size + 4) * kCharacterBits};
    if (closing < 2)
      trial.call.frame_faults.push_back(phrase("the two closing EOS characters are damaged or missing"));
    if (trial.call.valid || frame.length_bits == 0) frame = std::move(trial);
    if (frame.call.valid || closing == 2) break;
  }
  if (frame.call.valid && (bits.slice(1, sync_bits().size()) != sync_bits() ||
                           character_at(bits, 2 * kDxSyncCount + 1) != kFirstRxSync - 6 ||
                           character_at(bits, 2 * kDxSyncCount + 3) != kFirstRxSync - 7))
    frame.call.frame_faults.push_back(phrase("a sync character is wrong"));
  return frame;
}

}  // namespace bb::craft
