#include "ui/profile_editor.h"

#include <QComboBox>
#include <QFileDialog>
#include <QFileInfo>
#include <QFont>
#include <QHBoxLayout>
#include <QMessageBox>
#include <QPushButton>
#include <QVBoxLayout>

#include "app/emulator/message_coder.h"
#include "app/emulator/presets.h"
#include "app/model/describe.h"
#include "hw/bad_value.h"
#include "hw/new_file.h"
#include "hw/text.h"
#include "ui/beacon_form_view.h"

namespace bb::ui {

ProfileEditor::ProfileEditor()
    : views_(named<QTabWidget>("profile-views")),
      form_(new BeaconFormView),
      text_(named<QPlainTextEdit>("profile")),
      hex_id_(new Label("profile-id", 1.5, true)),
      summary_(new Label("profile-summary")) {
  auto* presets = named<QComboBox>("preset");
  for (const emulator::Preset& preset : emulator::presets())
    presets->addItem(finding_of(preset.title()), text_of(preset.text));
  presets->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  auto* open_button = new QPushButton(tr("Open…"));
  auto* save_button = new QPushButton(tr("Save as…"));
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("&Preset"), presets, 1);
  row->addWidget(open_button);
  row->addWidget(save_button);
  text_->setFont(QFont("DejaVu Sans Mono", font().pointSize()));
  text_->setTabChangesFocus(true);
  text_->setAccessibleName(tr("Profile"));
  summary_->setWordWrap(true);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addLayout(row);
  layout->addWidget(hex_id_);
  layout->addWidget(summary_);
  layout->addWidget(views_, 1);
  views_->addTab(scrolling(form_), tr("Beacon"));
  views_->addTab(text_, tr("As text"));
  connect(form_, &BeaconFormView::edited, this, &ProfileEditor::take_form);
  connect(text_, &QPlainTextEdit::textChanged, this, &ProfileEditor::take_text);
  connect(presets, &QComboBox::activated, this, [this, presets] {
    if (may_discard()) set_text(presets->currentData().toString(), "");
  });
  connect(open_button, &QPushButton::clicked, this, &ProfileEditor::open);
  connect(save_button, &QPushButton::clicked, this, &ProfileEditor::save);
  presets->setCurrentIndex(presets->findData(text_of(emulator::preset_named("fgb-epirb").text)));
  set_text(presets->currentData().toString(), "");
}

emulator::Profile ProfileEditor::profile() const {
  if (!form_fault_.empty()) throw InputError(phrase("Beacon"), form_fault_);
  emulator::Profile profile =
      emulator::parse_profile(text_->toPlainText().toStdString(), tr("Profile").toStdString());
  if (std::string& log = profile.position.nmea; !log.empty())
    log = QFileInfo(path_).dir().filePath(text_of(log)).toStdString();
  return profile;
}

void ProfileEditor::take_form() {
  try {
    const std::string text = with_form(text_->toPlainText().toStdString(), form_->form());
    try {
      emulator::parse_profile(text, "");
    } catch (const InputError& error) {
      // Its line number would mean nothing here.
      throw BadValue(error.cause());
    }
    form_fault_ = {};
    const QSignalBlocker quiet(text_);
    text_->setPlainText(text_of(text));
    text_->document()->setModified(true);
  } catch (const std::exception& error) {
    form_fault_ = phrase_of(error);
  }
  show_identity();
}

void ProfileEditor::take_text() {
  form_fault_ = {};
  try {
    form_->show_profile(emulator::parse_profile(text_->toPlainText().toStdString(), ""));
    form_->setEnabled(true);
  } catch (const InputError&) {
    form_->setEnabled(false);
  }
  show_identity();
}

void ProfileEditor::show_identity() {
  try {
    const emulator::Profile given = profile();
    if (!given.is_epirb()) {
      const bool is_test = given.class_b ? ais::is_test_station(given.class_b->mmsi)
                                         : given.small_craft->content.type == craft::kTestCall;
      hex_id_->set(given.class_b ? QString::number(given.class_b->mmsi)
                                 : text_of(given.small_craft->content.station_id));
      summary_->set(
          (is_test ? tr("✓ Test-coded.") : tr("⚠ Operationally coded: it cannot be armed.")) + ' ' +
              (given.class_b ? tr("Class B AIS")
                             : finding_of(craft::describe_station(given.small_craft->content.station_id))),
          is_test ? plots::Ink::text : plots::Ink::doubt);
      return Q_EMIT changed();
    }
    const emulator::MessageCoder coder(given);
    const BeaconMessage& message = coder.identity();
    hex_id_->set(text_of(message.hex_id));
    QString text =
        message.test_protocol ? tr("✓ Test-coded.") : tr("⚠ Operationally coded: it cannot be armed.");
    text += ' ' + finding_of(semicolon_list({coding_of(message), semicolon_list(message.faults)}));
    summary_->set(text,
                  message.test_protocol && message.faults.empty() ? plots::Ink::text : plots::Ink::doubt);
  } catch (const InputError& error) {
    hex_id_->set("—", plots::Ink::faint);
    summary_->set("✗ " + finding_of(error), plots::Ink::alarm);
  }
  Q_EMIT changed();
}

bool ProfileEditor::may_discard() {
  return !text_->document()->isModified() ||
         QMessageBox::question(this, tr("Beacon"), tr("Discard the changes to this profile?")) ==
             QMessageBox::Yes;
}

void ProfileEditor::set_text(const QString& text, const QString& path) {
  path_ = path;
  text_->setPlainText(text);
  text_->document()->setModified(false);
}

void ProfileEditor::open() {
  const QString path =
      may_discard() ? QFileDialog::getOpenFileName(this, tr("Open a profile"), path_, "*.toml") : "";
  try {
    if (!path.isEmpty()) set_text(text_of(hw::read_text_file(native_path(path))), path);
  } catch (const InputError& error) {
    summary_->set("✗ " + finding_of(error), plots::Ink::alarm);
  }
}

void ProfileEditor::save() {
  // The text is not what the form shows.
  if (!form_fault_.empty()) return;
  const QString path = QFileDialog::getSaveFileName(this, tr("Save the profile"),
                                                    path_.isEmpty() ? "beacon.toml" : path_, "*.toml");
  if (path.isEmpty()) return;
  try {
    hw::write_whole_file(native_path(path), text_->toPlainText().toStdString());
    path_ = path;
    text_->document()->setModified(false);
  } catch (const InputError& error) {
    summary_->set("✗ " + finding_of(error), plots::Ink::alarm);
  }
}

}  // namespace bb::ui
