// The Hex ID page.
#pragma once

#include <QWidget>

namespace bb::ui {

/// Explains a Hex ID or a message as it is typed or pasted.
class HexPage : public QWidget {
  Q_OBJECT

 public:
  HexPage();
};

}  // namespace bb::ui
