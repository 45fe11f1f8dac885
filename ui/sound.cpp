#include "ui/sound.h"

#include <QAudio>
#include <QAudioDevice>
#include <QAudioFormat>
#include <QAudioSink>
#include <QBuffer>
#include <QIODevice>
#include <QMediaDevices>
#include <QTimer>

#include "blocks/dsp/filter.h"

namespace bb::ui {
namespace {

constexpr int kRateHz = 48000;

}  // namespace

QByteArray pcm_of(const Trace& envelope) {
  Signal signal{{envelope.y.begin(), envelope.y.end()}, 1 / envelope.step_x};
  subtract(signal, mean(signal.samples));
  const double scale = 0.25 * 32767 / std::sqrt(mean_power(signal.samples) + 1e-30);
  std::vector<int16_t> values;
  signal = resample(signal, 0, kRateHz, std::lround(signal.end_s() * kRateHz));
  values.reserve(signal.samples.size());
  for (const Sample sample : signal.samples)
    values.push_back(static_cast<int16_t>(std::clamp(scale * sample.real(), -32767.0, 32767.0)));
  return {reinterpret_cast<const char*>(values.data()), 2 * std::ssize(values)};
}

bool play(const Trace& envelope, QObject* owner) {
  if (QMediaDevices::defaultAudioOutput().isNull()) return false;
  QAudioFormat format;
  format.setSampleRate(kRateHz);
  format.setChannelCount(1);
  format.setSampleFormat(QAudioFormat::Int16);
  auto* sink = new QAudioSink(format, owner);
  auto* bytes = new QBuffer(sink);
  bytes->setData(pcm_of(envelope));
  bytes->open(QIODevice::ReadOnly);
  sink->start(bytes);
  QTimer::singleShot(3000, sink, &QObject::deleteLater);
  return sink->error() == QAudio::NoError;
}

}  // namespace bb::ui
