#include "app/record/workshop.h"

#include <glib.h>
#include <nlohmann/json.hpp>

#include "app/model/named.h"
#include "hw/calibration.h"
#include "hw/new_file.h"
#include "hw/text.h"

namespace bb {
namespace {

std::filesystem::path workshop_path() { return hw::data_folder() / "workshop.json"; }

}  // namespace

std::string_view name_of(Paper paper) {
  switch (paper) {
    case Paper::a4:
      return "a4";
    case Paper::letter:
      return "letter";
  }
  return "";
}

Workshop load_workshop() {
  if (std::error_code error; !std::filesystem::exists(workshop_path(), error)) return {};
  const std::string text = hw::read_text_file(workshop_path());
  try {
    const auto root = nlohmann::json::parse(text);
    if (root.at("version").get<int>() > kWorkshopVersion)
      throw std::invalid_argument("a newer BeaconBench wrote it");
    Workshop workshop{root.at("name"), root.at("address"), root.at("logo_png"),
                      enumerator_named<Paper>(root.at("paper").get<std::string>())};
    gsize size = 0;
    if (workshop.logo_png.size() > 1) g_base64_decode_inplace(workshop.logo_png.data(), &size);
    workshop.logo_png.resize(size);
    return workshop;
  } catch (const std::exception& error) {
    throw InputError(
        workshop_path().string(),
        phrase("the workshop's details cannot be read ({:.160}); move the file away, and enter them again",
               error.what()));
  }
}

void save_workshop(const Workshop& workshop) {
  load_workshop();
  const nlohmann::ordered_json root = {{"version", kWorkshopVersion},
                                       {"name", workshop.name},
                                       {"address", workshop.address},
                                       {"paper", name_of(workshop.paper)},
                                       {"logo_png", base64_of(workshop.logo_png)}};
  hw::write_whole_file(workshop_path(),
                       root.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
}

std::string base64_of(const std::string& bytes) {
  return std::unique_ptr<char, decltype(&g_free)>(
             g_base64_encode(reinterpret_cast<const guchar*>(bytes.data()), bytes.size()), g_free)
      .get();
}

}  // namespace bb
