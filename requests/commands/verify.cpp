#include "properties/verify.hpp"

#include "reports/json.hpp"
#include "reports/text.hpp"
#include "requests/commands.hpp"
#include "requests/problem_options.hpp"
#include "requests/verify_output.hpp"

namespace proxcheck::requests {
namespace {

Shard parse_shard(const std::string& text) {
  constexpr std::uint64_t kMostShards = 1'000'000;
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw InputError("--shard: '" + text + "' is not of the form I/N");
  const std::uint64_t count = whole_in("--shard", text.substr(slash + 1), 1, kMostShards);
  return {whole_in("--shard", text.substr(0, slash), 1, count), count};
}

Options options_about_a_problem() {
  return joined({problem_options(Option::Count::optional), run_options(), constant_options()});
}

VerifyOptions read_verify_options(const Arguments& arguments, Host& host) {
  constexpr std::uint64_t kMostCases = 1'000'000'000;
  constexpr std::uint64_t kMostJobs = 1024;
  VerifyOptions options{.prefixes = arguments.all("--claim"),
                        .cases = arguments.whole("--cases", 1, kMostCases),
                        .seed = arguments.whole("--seed").value_or(1),
                        .jobs = arguments.whole("--jobs", 1, kMostJobs),
                        .mutants = arguments.has("--mutants")};
  if (const auto shard = arguments.text("--shard")) options.shard = parse_shard(*shard);
  if (arguments.has("PROBLEM")) {
    options.problem = load_instance(arguments, host);
    options.problem_name = arguments.label("PROBLEM");
    return options;
  }
  for (const Option& option : options_about_a_problem()) {
    if (arguments.has(option.name)) {
      throw InputError(option.name +
                       " needs a PROBLEM; to choose among generated cases, use --claim");
    }
  }
  return options;
}

Listing list_claims() {
  std::vector<std::vector<std::string>> rows;
  for (const Claim& claim : shipped_catalogue().claims) rows.push_back({claim.id, claim.statement});
  return {table_text(rows)};
}

Reply answer_verify(const Arguments& arguments, Host& host) {
  if (arguments.has("--list")) return {list_claims()};
  VerifyOptions options = read_verify_options(arguments, host);
  options.stop = &host.stop_flag();
  Stage stage("checking claims");
  options.progress = stage.reporter();
  VerifyResult result = verify(shipped_catalogue(), options);
  const std::string inputs =
      options.problem ? std::to_string(fingerprint_of(*options.problem)) : "";
  result.fingerprint = std::to_string(hash_of(PROXCHECK_VERSION + inputs));
  return verification_reply(arguments, host, std::move(result), options.problem);
}

}  // namespace

Command verify_command() {
  return {"verify", "Check the claims on generated instances, or on your problem",
          "verify --claim thm3 --claim lemma1 --cases 200",
          joined({{{"--claim", "PREFIX", "Only the claims whose id starts so",
                    Option::Count::any_number},
                   {"--list", "", "List the claims and stop"},
                   {"--cases", "N", "Cases for each claim (default: 1000, or fewer on a PROBLEM)"},
                   {"--seed", "S", "The seed of the cases (default: 1)"},
                   {"--jobs", "J", "Threads (default: all cores)"},
                   {"--shard", "I/N", "Run part I of N, counting from 1; `merge` joins the parts"},
                   {"--mutants", "", "Also show that the claims catch wrong solvers and bounds"}},
                  verify_output_options(),
                  options_about_a_problem()}),
          answer_verify};
}

}  // namespace proxcheck::requests
