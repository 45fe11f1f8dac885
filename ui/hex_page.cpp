#include "ui/hex_page.h"

#include <QFont>
#include <QHBoxLayout>
#include <QLineEdit>
#include <QSplitter>
#include <QVBoxLayout>

#include "app/model/describe.h"
#include "app/model/hex_input.h"
#include "ui/fields_view.h"
#include "ui/style.h"
#include "ui/tables.h"

namespace bb::ui {

HexPage::HexPage() {
  auto* text = named<QLineEdit>("hex");
  text->setPlaceholderText(tr("Paste a Hex ID of 15 or 23 digits, or a whole message"));
  text->setFont(QFont(font().family(), font().pointSize() + 4));
  text->setClearButtonEnabled(true);
  auto* summary = new Label("hex-summary", 1.3, true);
  summary->setWordWrap(true);
  auto* facts = make_table("hex-facts", tr("Summary"), {tr("Item"), tr("Value")});
  auto* fields = new FieldsView;
  auto* row = new QHBoxLayout;
  add_labelled(*row, tr("He&x"), text, 1);
  auto* below = new QSplitter;
  below->addWidget(facts);
  below->addWidget(scrolling(fields));
  below->setSizes({500, 840});
  auto* layout = new QVBoxLayout(this);
  layout->addLayout(row);
  layout->addWidget(summary);
  layout->addWidget(below, 1);
  setFocusProxy(text);
  connect(text, &QLineEdit::textChanged, this, [=](const QString& typed) {
    Rows rows;
    try {
      const BeaconMessage message = read_hex(typed.simplified().toStdString());
      summary->set(finding_of(summary_of(message)), message.valid ? plots::Ink::text : plots::Ink::alarm);
      for (const Fact& fact : facts_of(message))
        rows.push_back({finding_of(fact.label), finding_of(fact.text)});
      fields->show_fields(fields_of(message), message.corrected_bits);
    } catch (const std::invalid_argument& error) {
      summary->set(typed.isEmpty() ? "" : finding_of(error), plots::Ink::faint);
      fields->show_fields({}, {});
    }
    fill_table(*facts, rows);
  });
}

}  // namespace bb::ui
