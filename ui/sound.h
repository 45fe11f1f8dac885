// Plays a homer's sound.
#pragma once

#include <QByteArray>
#include <QObject>

#include "blocks/dsp/trace.h"

namespace bb::ui {

/// An envelope as 16-bit mono at 48 kHz, without its carrier and with an RMS of a quarter of full scale.
QByteArray pcm_of(const Trace& envelope);

/// False if there is no sound output.
bool play(const Trace& envelope, QObject* owner);

}  // namespace bb::ui
