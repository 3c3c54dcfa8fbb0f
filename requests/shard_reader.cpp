#include "requests/shard_reader.hpp"

#include <algorithm>

#include "io/problem_reader.hpp"
#include "reports/verify_document.hpp"

namespace proxcheck::requests {
namespace {

constexpr std::uint64_t kLargestShardFile = 64 << 20;

std::uint64_t count_at(const Json& json, const std::string& key) {
  if (!json.at(key).is_number_unsigned()) throw InputError("'" + key + "' is not a count");
  return json[key].get<std::uint64_t>();
}

std::optional<Remark> remark_at(const Json& json, const char* key) {
  if (!json.contains(key)) return std::nullopt;
  return Remark{count_at(json[key], "case"), json[key].at("text")};
}

ClaimResult claim_from(const Json& json) {
  ClaimResult claim{json.at("id"),
                    json.at("statement"),
                    json.at("evidence"),
                    json.value("coq_theorem", ""),
                    json.value("repair", ""),
                    verdict_of(json.at("expected") != "violated")};
  // The id names the file of a witness.
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '-';
  };
  if (!std::ranges::all_of(claim.id, is_plain)) throw InputError("a claim's id is not one of ours");
  Tally& tally = claim.tally = {count_at(json, "cases"), count_at(json, "violations"),
                                count_at(json, "undecided"), count_at(json, "replaced"),
                                count_at(json, "skipped")};
  for (const auto& regime : json.at("regimes").items()) {
    tally.regimes[regime.key()] = count_at(json["regimes"], regime.key());
  }
  if (!json.at("closest").is_null()) tally.closest = json["closest"].get<double>();
  tally.why_undecided = remark_at(json, "first_undecided");
  tally.why_skipped = remark_at(json, "first_skipped");
  if (const auto remark = remark_at(json, "first_violation")) {
    tally.witness = {*remark,
                     parse_problem_json(json.at("witness").dump(), claim.id + "'s witness")};
  }
  return claim;
}

VerifyResult result_from(const Json& json) {
  if (!json.is_object() || json.value("format", Json()) != kVerifyFormat) {
    throw InputError(std::string("its format is not ") + kVerifyFormat);
  }
  VerifyResult result{count_at(json, "seed"),
                      count_at(json, "cases"),
                      {count_at(json.at("shard"), "index"), count_at(json.at("shard"), "count")}};
  if (result.shard.index == 0 || result.shard.index > result.shard.count) {
    throw InputError("its shard index is out of range");
  }
  if (json.contains("problem")) result.problem = json["problem"].get<std::string>();
  result.coverage = json.value("coverage", "");
  if (json.contains("settings")) json["settings"].get_to(result.settings);
  result.refusal = json.value("refusal", "");
  result.fingerprint = json.at("fingerprint");
  result.complete = json.at("complete");
  for (const Json& claim : json.at("claims")) {
    const Verdict counted = result.claims.emplace_back(claim_from(claim)).verdict();
    if (result.complete && claim.at("verdict") != name_of(counted)) {
      throw InputError("the verdict of " + result.claims.back().id +
                       " does not agree with its counts");
    }
  }
  if (json.contains("mutants")) result.mutants.emplace();
  for (const Json& mutant : json.value("mutants", Json::array())) {
    result.mutants->push_back({mutant.at("id"), mutant.at("description"), mutant.at("caught_by")});
  }
  if (json.contains("timing")) json["timing"].at("seconds").get_to(result.seconds);
  return result;
}

VerifyResult shard_named(const std::string& name, const std::function<Json()>& parse) {
  const std::string complaint = name + ": not a result of `verify --json`: ";
  try {
    return result_from(parse());
  } catch (const Json::exception& error) {
    const std::string what = error.what();
    throw InputError(complaint + what.substr(what.find("] ") + 2, 200));
  } catch (const InputError& error) {
    throw InputError(complaint + error.what());
  }
}

}  // namespace

VerifyResult read_shard(const Json& json, const std::string& name) {
  return shard_named(name, [&json] { return json; });
}

VerifyResult read_shard(const std::string& path) {
  constexpr int kDeepest = 32;
  io::InputFile file = io::InputFile::open(path, kLargestShardFile);
  file.limit_size(kLargestShardFile);
  const std::string text = file.read(0, kLargestShardFile);
  const auto limit_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    if (depth > kDeepest) throw InputError("it is nested too deeply");
    return true;
  };
  return shard_named(file.name(), [&] { return Json::parse(text, limit_depth); });
}

}  // namespace proxcheck::requests
