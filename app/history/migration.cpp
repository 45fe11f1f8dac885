// Each step works on the stored values alone, with names of its own, so that no later change to the code
// alters it.
#include "app/history/migration.h"

#include <nlohmann/json.hpp>

#include <array>

#include "app/history/columns.h"

namespace bb {
namespace {

using Stored = nlohmann::json;

/// Rewrites each value in a column of CBOR.
void rewrite(SQLite::Database& database, const std::string& table, const std::string& column,
             void (*change)(Stored&)) {
  std::vector<int64_t> rows;
  for (SQLite::Statement all(database, "SELECT rowid FROM " + table + " WHERE " + column + " IS NOT NULL");
       all.executeStep();)
    rows.push_back(all.getColumn(0).getInt64());
  SQLite::Statement query(database, "SELECT " + column + " FROM " + table + " WHERE rowid = ?");
  SQLite::Statement update(database, "UPDATE " + table + " SET " + column + " = ? WHERE rowid = ?");
  for (const int64_t row : rows) {
    query.bind(1, row);
    query.executeStep();
    Stored value = Stored::from_cbor(bytes_in(query.getColumn(0)), true, false);
    query.reset();
    if (value.is_discarded()) continue;
    try {
      change(value);
    } catch (const Stored::exception&) {
      continue;
    }
    bind_bytes(update, 1, Stored::to_cbor(value));
    update.bind(2, row);
    update.exec();
    update.reset();
  }
}

/// Version 1 kept each enumerator as its place in one of these lists.
namespace first_version {

void name(Stored& number, const Stored& names) { number = names.at(number.get<size_t>()); }
void name_verdict(Stored& number) { name(number, {"pass", "not_observed", "inconclusive", "fail"}); }

void beacon(Stored& message) {
  if (message.is_null()) return;
  name(message.at("generation"), Stored::array({"first", "second"}));
  name(message.at("second_field"), {"none", "good", "bad", "missing"});
  name(message.at("kind"), {"ordinary", "rls", "elt_dt", "system"});
  name(message.at("device"), {"unstated", "epirb", "elt", "plb"});
  // That release's checks knew such a fault by this word.
  message["has_position_fault"] = std::any_of(
      message.at("faults").begin(), message.at("faults").end(),
      [](const Stored& fault) { return fault.get<std::string>().find("position") != std::string::npos; });
}

void event(Stored& body) {
  if (body.contains("beacon")) beacon(body["beacon"]);
  if (body.contains("ais")) name(body["ais"].at("channel"), {"unknown", "a", "b"});
  if (!body.contains("homer")) return;
  for (Stored& part : body["homer"].at("parts"))
    name(part.at("sound"), {"sweep", "tone", "silence", "other"});
}

void report(Stored& body) {
  name_verdict(body.at("verdict"));
  beacon(body.at("beacon"));
  body["outfit"] = nullptr;
  for (Stored& check : body.at("checks")) {
    name_verdict(check.at("verdict"));
    check["is_required"] = true;
  }
  for (Stored& collision : body.at("collisions")) {
    for (const char* key : {"first", "second"})
      name(collision.at(key), {"fgb", "sgb", "ais", "homer", "unknown", "small_craft"});
  }
}

void paperwork(Stored& body) {
  for (Stored& entry : body.at("entries")) name(entry.at("answer"), {"open", "yes", "no", "not_applicable"});
}

void setting(Stored& body) {
  body.at("options")["expected_call_sign"] = "";
  body["options"]["is_cabled"] = body.at("timeline")["clock_is_assumed"] = false;
  for (const char* key : {"fitted", "rules", "true_position", "antenna_gain_dbi"})
    body["options"][key] = nullptr;
  if (!body.at("worksheet").is_null()) beacon(body["worksheet"].at("beacon"));
}

void migrate(SQLite::Database& database) {
  database.exec(R"(
    ALTER TABLE tests RENAME COLUMN verdict TO verdict_number;
    ALTER TABLE tests ADD COLUMN verdict TEXT;
    UPDATE tests SET verdict = CASE verdict_number
      WHEN 0 THEN 'pass' WHEN 1 THEN 'not_observed' WHEN 2 THEN 'inconclusive' WHEN 3 THEN 'fail' END;
    ALTER TABLE tests DROP COLUMN verdict_number;)");
  rewrite(database, "tests", "setting", setting);
  rewrite(database, "tests", "paperwork", paperwork);
  rewrite(database, "tests", "report", report);
  rewrite(database, "events", "body", event);
}

}  // namespace first_version

/// Version 2 knew of no radio that hops or sweeps.
namespace second_version {

void setting(Stored& body) {
  for (Stored& source : body.at("timeline").at("sources")) source["hops"] = false;
  for (Stored& record : body.at("coverage")) {
    record.at("listening")["glimpsed_hz"] = Stored::array();
    record["listening"]["revisit_s"] = 0.0;
  }
  // Its first files lacked these.
  body.at("options").emplace("is_cabled", false);
  body["timeline"].emplace("clock_is_assumed", false);
}

void migrate(SQLite::Database& database) { rewrite(database, "tests", "setting", setting); }

}  // namespace second_version

/// Version 3 knew of no campaign, no form, and no extreme conditions.
namespace third_version {

void setting(Stored& body) {
  Stored& options = body.at("options");
  options["is_extreme"] = false;
  options["expected_morse"] = "";
  for (const char* key : {"homer_gain_dbd", "power_difference_db", "analyser_dbm"}) options[key] = nullptr;
  body["campaign"] = nullptr;
  if (!body.at("worksheet").is_null()) body["worksheet"]["entries"] = Stored::object();
}

void migrate(SQLite::Database& database) { rewrite(database, "tests", "setting", setting); }

}  // namespace third_version

/// The step from each version to the next, from version 1 on.
constexpr std::array kSteps = {first_version::migrate, second_version::migrate, third_version::migrate};
static_assert(kSteps.size() + 1 == kHistoryVersion);

}  // namespace

void migrate(SQLite::Database& database, int from_version) {
  for (int version = from_version; version < kHistoryVersion; ++version) kSteps.at(version - 1)(database);
  database.exec("PRAGMA user_version = " + std::to_string(kHistoryVersion));
}

}  // namespace bb
