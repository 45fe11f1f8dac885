#include "ui/setting_control.h"

#include <QCheckBox>
#include <QGridLayout>

#include "ui/path_input.h"
#include "ui/port_box.h"
#include "ui/position_input.h"
#include "ui/radio_box.h"
#include "ui/style.h"

namespace bb::ui {
namespace {

QStringList unless_empty(const QString& text) {
  return text.trimmed().isEmpty() ? QStringList() : QStringList{text.trimmed()};
}

/// Gives a control of several parts its widget, and returns that widget's layout.
template <typename Layout>
Layout* make_holder(SettingControl& made) {
  made.widget = new QWidget;
  auto* layout = new Layout(made.widget);
  layout->setContentsMargins(0, 0, 0, 0);
  return layout;
}

SettingControl tick_control() {
  auto* box = new QCheckBox;
  return {box, [=] { return box->isChecked() ? QStringList{""} : QStringList(); },
          [=] { box->setChecked(false); }};
}

SettingControl number_control(const Control& control) {
  auto* box = new NumberBox(control.range, finding_of(control.usual));
  return {box, [=] { return unless_empty(box->option_text()); }, [=] { box->set_number({}); }};
}

SettingControl level_control(const Control& control, const QString& caption) {
  SettingControl made;
  auto* row = make_holder<QHBoxLayout>(made);
  auto* level = new NumberBox(control.range, finding_of(control.usual));
  auto* uncertainty = new NumberBox({0, 50, "dB", 1, 1});
  level->setAccessibleName(caption);
  row->addWidget(level, 1);
  add_labelled(*row, "±", uncertainty);
  uncertainty->setAccessibleName(QObject::tr("Uncertainty"));
  made.widget->setFocusProxy(level);
  made.texts = [=] {
    return unless_empty(level->number() ? level->option_text() + ':' + uncertainty->option_text() : "");
  };
  made.clear = [=] { level->set_number({}); };
  return made;
}

SettingControl choice_control(const Control& control) {
  auto* box = new QComboBox;
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->addItem(finding_of(control.usual));
  for (const Control::Choice& choice : control.choices) {
    if (choice.title != control.usual) box->addItem(finding_of(choice.title), text_of(choice.value));
  }
  return {box, [=] { return unless_empty(box->currentData().toString()); }, [=] { box->setCurrentIndex(0); }};
}

SettingControl choices_control(const std::vector<Control::Choice>& choices, QBoxLayout::Direction direction) {
  SettingControl made;
  auto* layout = make_holder<QVBoxLayout>(made);
  layout->setDirection(direction);
  std::vector<QCheckBox*> boxes;
  for (const Control::Choice& choice : choices) {
    layout->addWidget(boxes.emplace_back(new QCheckBox(finding_of(choice.title))));
    boxes.back()->setObjectName("has-" + text_of(choice.value));
  }
  made.texts = [=] {
    QStringList values;
    for (size_t i = 0; i < boxes.size(); ++i) {
      if (boxes[i]->isChecked()) values << text_of(choices[i].value);
    }
    return values;
  };
  made.clear = [=] { std::ranges::for_each(boxes, [](QCheckBox* box) { box->setChecked(false); }); };
  return made;
}

SettingControl fitted_control(const Control& control, const QString& caption) {
  const SettingControl signals = choices_control({{"homer", verbatim("121.5 MHz")},
                                                  {"243", verbatim("243 MHz")},
                                                  {"ais", verbatim("AIS")},
                                                  {"gnss", verbatim("GNSS")}},
                                                 QBoxLayout::LeftToRight);
  auto* box = named<QComboBox>("fitted-source");
  box->addItems({finding_of(control.usual), QObject::tr("those that are ticked, and no others")});
  box->setAccessibleName(caption);
  SettingControl made;
  auto* layout = make_holder<QVBoxLayout>(made);
  layout->addWidget(box);
  layout->addWidget(signals.widget);
  made.widget->setFocusProxy(box);
  for (auto* tick : signals.widget->findChildren<QCheckBox*>())
    QObject::connect(tick, &QCheckBox::toggled, box, [=] { box->setCurrentIndex(1); });
  made.texts = [=] {
    return unless_empty(box->currentIndex() == 0    ? ""
                        : signals.texts().isEmpty() ? "none"
                                                    : signals.texts().join(','));
  };
  made.clear = [=] {
    signals.clear();
    box->setCurrentIndex(0);
  };
  return made;
}

/// One row of a control. Its prefix goes before its text.
struct Part {
  QString caption;
  QString prefix;
  SettingControl control;
};

SettingControl parts_control(const std::vector<Part>& parts, const QString& separator) {
  SettingControl made;
  auto* form = make_holder<QFormLayout>(made);
  for (const Part& part : parts) add_row(*form, part.caption, part.control.widget);
  made.widget->setFocusProxy(parts[0].control.widget);
  made.texts = [=] {
    QStringList texts;
    for (const Part& part : parts) {
      for (const QString& text : part.control.texts()) texts << part.prefix + text;
    }
    return separator.isEmpty() ? texts : unless_empty(texts.join(separator));
  };
  made.clear = [=] { std::ranges::for_each(parts, [](const Part& part) { part.control.clear(); }); };
  return made;
}

SettingControl gains_control(const Control& control) {
  std::vector<Part> parts = {{QObject::tr("On every band"), "", number_control(control)}};
  for (const Band band : kBands)
    parts.push_back({text_of(info(band).name), text_of(info(band).file_name) + ':', number_control(control)});
  Control first_stage = control;
  for (const char* gain : {"0", "8", "16", "24", "32", "40"})
    first_stage.choices.push_back({gain, verbatim(std::string(gain) + " dB")});
  parts.push_back({QObject::tr("A HackRF's first stage"), "LNA=", choice_control(first_stage)});
  parts.push_back({QObject::tr("A HackRF's amplifier"), "AMP=14", tick_control()});
  return parts_control(parts, "");
}

SettingControl band_levels_control(const Control& control) {
  std::vector<Part> parts;
  for (const Band band : kAllBands) {
    const QString name = text_of(info(band).name);
    parts.push_back({name, text_of(info(band).file_name) + '=', level_control(control, name)});
  }
  return parts_control(parts, ",");
}

SettingControl text_control(QWidget* widget, QLineEdit* field, const Control& control) {
  field->setPlaceholderText(finding_of(control.usual));
  return {widget, [=] { return unless_empty(field->text()); }, [=] { field->clear(); }};
}

SettingControl address_control(const Control& control, const QString& caption) {
  SettingControl made;
  auto* row = make_holder<QHBoxLayout>(made);
  auto* host = new QLineEdit;
  auto* port = new NumberBox({1, 65535, "", 0, 10110});
  host->setPlaceholderText(finding_of(control.usual));
  host->setAccessibleName(caption);
  row->addWidget(host, 1);
  add_labelled(*row, QObject::tr("Port"), port);
  made.widget->setFocusProxy(host);
  made.texts = [=] {
    return unless_empty(
        host->text().trimmed().isEmpty() ? "" : host->text().trimmed() + ':' + port->option_text());
  };
  made.clear = [=] { host->clear(); };
  return made;
}

SettingControl radio_control(const Control& control, const RadioFinder& radios) {
  auto* box = new RadioBox(radios, RadioBox::kForSending);
  box->insertItem(0, finding_of(control.usual));
  box->setCurrentIndex(0);
  return {box, [=] { return unless_empty(box->devices().empty() ? "" : text_of(box->devices()[0])); },
          [=] { box->setCurrentIndex(0); }};
}

SettingControl position_control(const Control& control) {
  auto* input = new PositionInput(finding_of(control.usual), true);
  return {input,
          [=] {
            const PositionInput::Value value = input->value();
            if (value.position)
              return unless_empty(text_of(fmt::format("{},{},{}", value.position->latitude_deg,
                                                      value.position->longitude_deg, value.within_m)));
            return unless_empty(value.is_port && !value.nmea.isEmpty()
                                    ? value.nmea + ':' + QString::number(value.baud)
                                    : value.nmea);
          },
          [=] { input->set_value({}); }};
}

SettingControl control_by_kind(const Control& control, const QString& caption, const RadioFinder& radios) {
  using enum Control::Kind;
  switch (control.kind) {
    case tick:
      return tick_control();
    case number:
      return number_control(control);
    case level:
      return level_control(control, caption);
    case choice:
      return choice_control(control);
    case choices:
      return choices_control(control.choices, QBoxLayout::TopToBottom);
    case folder: {
      auto* input = new PathInput(caption, true);
      return text_control(input, &input->field(), control);
    }
    case port: {
      auto* box = new PortBox;
      return text_control(box, box->lineEdit(), control);
    }
    case address:
      return address_control(control, caption);
    case radio:
      return radio_control(control, radios);
    case gains:
      return gains_control(control);
    case band_levels:
      return band_levels_control(control);
    case fitted:
      return fitted_control(control, caption);
    case position:
      return position_control(control);
    case text:
      break;
  }
  auto* field = new QLineEdit;
  return text_control(field, field, control);
}

}  // namespace

QString control_name(Setting setting) { return text_of(setting.option.substr(2)); }

SettingControl make_control(const Control& control, const RadioFinder& radios) {
  const QString caption = label_of(control.setting.label);
  SettingControl made = control_by_kind(control, caption, radios);
  made.widget->setObjectName(control_name(control.setting));
  made.widget->setAccessibleName(caption);
  made.widget->setAccessibleDescription(finding_of(control.hint));
  return made;
}

}  // namespace bb::ui
