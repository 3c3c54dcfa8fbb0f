#include "requests/commands.hpp"
#include "requests/shard_reader.hpp"
#include "requests/verify_output.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_merge(const Arguments& arguments, Host& host) {
  std::vector<std::string> names;
  std::vector<VerifyResult> shards;
  for (const Value& value : arguments.values("FILE")) {
    if (const auto* held = std::get_if<ShardResult>(&value)) {
      names.push_back("result " + std::to_string(names.size() + 1));
      shards.push_back(read_shard(held->json, names.back()));
    } else {
      names.push_back(text_in("FILE", value));
      shards.push_back(read_shard(names.back()));
    }
  }
  return verification_reply(arguments, host, merge_shards(shards, names));
}

}  // namespace

Command merge_command() {
  return {"merge", "Join the JSON results of all the shards of one run",
          "merge shard1.json shard2.json",
          joined({{input({"FILE", "", "The output of `verify --shard I/N --json`",
                          Option::Count::at_least_one})},
                  verify_output_options()}),
          answer_merge};
}

}  // namespace proxcheck::requests
