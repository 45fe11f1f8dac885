#include "app/report/save.h"

#include "app/report/csv.h"
#include "app/report/document.h"
#include "app/report/exported_test.h"
#include "hw/new_file.h"
#include "hw/text.h"

namespace bb::report {
namespace {

std::string ending_of(const std::filesystem::path& path) {
  const std::string ending = hw::lower_case(path.extension());
  if (ending != ".html" && ending != ".htm" && ending != ".pdf" && ending != ".json" && ending != ".csv")
    throw InputError(path.string(), phrase("a report's name must end in .html, .pdf, .csv or .json"));
  return ending;
}

}  // namespace

void check_destination(const std::filesystem::path& path) {
  if (const std::string ending = ending_of(path); ending != ".json" && ending != ".csv") load_workshop();
  if (std::filesystem::is_directory(path)) throw InputError(path.string(), phrase("it is a folder"));
  hw::make_folder_for(path);
  const hw::NewFile trial(path);
}

void save(const TestRecord& test, const std::filesystem::path& path, std::optional<Paper> paper) {
  const auto document = [&] {
    Workshop workshop = load_workshop();
    workshop.paper = paper.value_or(workshop.paper);
    return document_of(test, std::move(workshop));
  };
  const std::string ending = ending_of(path);
  hw::write_whole_file(path, ending == ".pdf"    ? to_pdf(document())
                             : ending == ".json" ? export_text(test)
                             : ending != ".csv"  ? to_html(document())
                             : hw::lower_case(path.filename()).ends_with("events.csv")
                                 ? events_csv(test.timeline)
                                 : checks_csv(test));
}

}  // namespace bb::report
