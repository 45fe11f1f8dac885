// What the base station of a Class B plan does.
#pragma once

namespace bb::emulator {

enum class BaseScript {
  /// An assignment, a reservation, a busy channel, a change of channel, a quiet time and an interrogation.
  commands,
  /// Addressed messages, every kind of message, the modes, the whole band, and DSC.
  dialogue,
  /// A weak carrier that steps about the threshold and the window of the unit's carrier sense.
  sensing,
};

}  // namespace bb::emulator
