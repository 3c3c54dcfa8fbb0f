#include "cli/commands.hpp"
#include "cli/shard_reader.hpp"
#include "cli/verify_output.hpp"

namespace proxcheck::cli {
namespace {

int run_merge(const Arguments& arguments) {
  const std::vector<std::string> files = arguments.all("FILE");
  std::vector<VerifyResult> shards;
  shards.reserve(files.size());
  for (const std::string& file : files) shards.push_back(read_shard(file));
  return publish_verification(arguments, merge_shards(shards, files));
}

}  // namespace

Command merge_command() {
  return {"merge", "Join the JSON results of all the shards of one run",
          "merge shard1.json shard2.json",
          joined({{{"FILE", "", "The output of `verify --shard I/N --json`",
                    Option::Count::at_least_one}},
                  verify_output_options()}),
          run_merge};
}

}  // namespace proxcheck::cli
