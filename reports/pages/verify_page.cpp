#include <algorithm>

#include "reports/pages/templates.hpp"
#include "reports/pages/theorem_plots.hpp"
#include "reports/query_documents.hpp"

namespace proxcheck {
namespace {

std::string group_of(const Json& claim) {
  const std::string id = claim["id"];
  return id.substr(0, id.find('.'));
}

void arrange_claim(Json& claim) {
  arrange_witness(claim);
  Json regimes = Json::array();
  for (const auto& [name, count] : claim["regimes"].items()) {
    regimes.push_back({{"name", name}, {"count", count}, {"first", regimes.empty()}});
  }
  claim["regimes"] = std::move(regimes);
  claim["any_replaced"] = claim["replaced"] != 0;
  claim["refuted_as_expected"] = claim["expected"] == "violated" && claim["verdict"] == "violated";
}

Json illustration_data(const Illustration& illustration, Page& page) {
  const ExpectResult expected{.verdict = Verdict::holds,
                              .reason = "",
                              .used = illustration.used,
                              .factor = std::nullopt,
                              .steps = illustration.steps};
  const Json result = document_of(expected).json;
  Json figures = Json::array();
  for (const Plot& plot : {error_plot(illustration.theorem + "-error", result["steps"]),
                           factor_plot(illustration), drift_plot(illustration)}) {
    const Json figure = page.figure(plot);
    if (!figure.is_null()) figures.push_back(figure);
  }
  return {
      {"builtin", illustration.builtin},         {"why_builtin", illustration.why_builtin},
      {"own_start", illustration.own_start},     {"gamma", quantity_json(illustration.used.gamma)},
      {"p", quantity_json(illustration.used.p)}, {"figures", std::move(figures)}};
}

Json& group_named(const std::string& name, Json& groups, Page& page) {
  for (Json& group : groups) {
    if (group["group"] == name) return group;
  }
  groups.push_back({{"group", name}, {"statement.md", statement_template(name)}});
  const auto found = std::ranges::find(page.illustrations, name, &Illustration::theorem);
  if (found != page.illustrations.end()) {
    groups.back()["illustration"] = illustration_data(*found, page);
  }
  return groups.back();
}

}  // namespace

void arrange_verify(Page& page) {
  Json groups = Json::array();
  Json errata = Json::array();
  Json violated = Json::array();
  Json open = Json::array();
  for (Json& claim : page.data["claims"]) {
    arrange_claim(claim);
    const bool is_erratum = claim["expected"] == "violated";
    (is_erratum ? errata : group_named(group_of(claim), groups, page)["claims"]).push_back(claim);
    if (claim["verdict"] == claim["expected"]) continue;
    (claim["verdict"] == "violated" ? violated : open).push_back(claim);
  }
  Json survivors = Json::array();
  for (const Json& mutant : page.data.value("mutants", Json::array())) {
    if (mutant["caught_by"].empty()) survivors.push_back(mutant);
  }
  page.data.update({{"groups", std::move(groups)},
                    {"errata", std::move(errata)},
                    {"violated_claims", std::move(violated)},
                    {"open_claims", std::move(open)},
                    {"survivors", std::move(survivors)}});
}

}  // namespace proxcheck
