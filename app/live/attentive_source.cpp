#include "app/live/attentive_source.h"

namespace bb::live {
namespace {

class AttentiveSource : public hw::Source, public Attentive {
 public:
  AttentiveSource(std::unique_ptr<hw::Source> source, std::shared_ptr<Window> window)
      : window_(std::move(window)), source_(std::move(source)) {
    info_ = source_->info();
  }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = source_->read(buffer);
    if (block.count > 0) return block;
    for (; passed_ < source_->warnings().size(); ++passed_)
      warn(source_->warnings()[passed_].substr(info_.name.size() + 2));
    return block;
  }

 protected:
  std::shared_ptr<Window> window_;

 private:
  std::unique_ptr<hw::Source> source_;
  size_t passed_ = 0;
};

class UntilPosition : public AttentiveSource {
 public:
  using AttentiveSource::AttentiveSource;

  void hear(const Event& event) override {
    if (event.beacon() != nullptr && event.beacon()->position && event.beacon()->self_test != true)
      window_->close();
  }
};

class Examining : public AttentiveSource {
 public:
  Examining(std::unique_ptr<hw::Source> source, std::shared_ptr<Window> window,
            std::unique_ptr<Interlock> interlock, const emulator::Examination& examination,
            const std::stop_token& stop)
      : AttentiveSource(std::move(source), std::move(window)),
        interlock_(std::move(interlock)),
        on_stop_(stop, [this] { interlock_->stop(); }) {
    thread_ = std::jthread([this, examination](const std::stop_token& own) {
      try {
        const auto examiner = make_examiner(examination, interlock_->start(window_->start_s));
        conversation_.run(*examiner, *interlock_, window_->start_s, window_->end_s - window_->start_s,
                          nullptr, own);
      } catch (const std::exception& error) {
        fault_ = error.what();
        window_->lost_radio = true;
      }
      window_->close();
    });
  }

  void hear(const Event& event) override { conversation_.hear(event); }

  hw::Block read(std::span<Sample> buffer) override {
    const hw::Block block = AttentiveSource::read(buffer);
    if (block.count > 0 || !thread_.joinable()) return block;
    thread_ = {};
    if (!fault_.empty()) warn("the transmitter stopped: " + fault_);
    return block;
  }

 private:
  std::unique_ptr<Interlock> interlock_;
  std::stop_callback<std::function<void()>> on_stop_;
  Conversation conversation_;
  std::string fault_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<hw::Source> until_position(std::unique_ptr<hw::Source> source,
                                           std::shared_ptr<Window> window) {
  return std::make_unique<UntilPosition>(std::move(source), std::move(window));
}

std::unique_ptr<hw::Source> examining(std::unique_ptr<hw::Source> source, std::shared_ptr<Window> window,
                                      std::unique_ptr<Interlock> interlock,
                                      const emulator::Examination& examination, const std::stop_token& stop) {
  return std::make_unique<Examining>(std::move(source), std::move(window), std::move(interlock), examination,
                                     stop);
}

}  // namespace bb::live
