// Runs slow work off the window's thread.
#pragma once

#include <QObject>
#include <QThread>
#include <future>

#include "ui/style.h"

namespace bb::ui {

/// Runs `work` on a thread of its own, and then `done` with its result, or `failed` with the cause, on the
/// context's. Destroying the context waits for the work, and drops both.
template <typename Work, typename Done, typename Failed>
void in_background(QObject* context, Work work, const Done& done, const Failed& failed) {
  const auto task = std::make_shared<std::packaged_task<std::invoke_result_t<Work>()>>(std::move(work));
  QThread* thread = QThread::create([task] { (*task)(); });
  thread->setParent(context);
  QObject::connect(thread, &QThread::finished, context, [=] {
    thread->deleteLater();
    try {
      done(task->get_future().get());
    } catch (const std::exception& error) {
      failed(finding_of(error));
    }
  });
  thread->start();
}

}  // namespace bb::ui
