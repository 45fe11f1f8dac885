#include "hw/radio/hackrf_keeper.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

#include "hw/radio/back_ends.h"

namespace bb::hw {

HackRfKeeper::HackRfKeeper(const std::string& serial) {
  const Answer answer = start(serial);
  if (answer == Answer::ready) return;
  end();
  const std::string radio = "HackRF " + serial;
  if (answer == Answer::cannot_open) throw RadioError(radio, kNotFound);
  if (answer == Answer::old_firmware) throw RadioError(radio, old_firmware_advice());
  throw RadioError(radio, phrase("its underrun limit could not be set, so it may not send; is {} installed?",
                                 beside_program("hackrf-keeper").string()));
}

HackRfKeeper::~HackRfKeeper() { end(); }

HackRfKeeper::Answer HackRfKeeper::start(const std::string& serial) {
  std::array<int, 2> input{};
  std::array<int, 2> output{};
  if (pipe2(input.data(), O_CLOEXEC) != 0) return Answer::failed;
  lifeline_ = input[1];
  if (pipe2(output.data(), O_CLOEXEC) != 0) {
    close(input[0]);
    return Answer::failed;
  }
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, output[1], STDOUT_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  // In a session of its own, it outlives a kill of our process group.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  std::string name = "hackrf-keeper";
  std::string argument = serial;
  const std::array<char*, 3> arguments = {name.data(), argument.data(), nullptr};
  if (posix_spawn(&process_, beside_program(name).c_str(), &files, &attributes, arguments.data(), environ) !=
      0)
    process_ = 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  close(input[0]);
  close(output[1]);
  Answer answer = Answer::failed;
  while (read(output[0], &answer, 1) < 0 && errno == EINTR) continue;
  close(output[0]);
  return answer;
}

void HackRfKeeper::end() noexcept {
  if (lifeline_ >= 0) close(lifeline_);
  // The HackRF is free for the next opening only when the keeper has finished with it.
  while (process_ > 0 && waitpid(process_, nullptr, 0) < 0 && errno == EINTR) continue;
}

}  // namespace bb::hw
