#include "queries/experiments/reproduce.hpp"

#include "properties/catalogue.hpp"
#include "properties/paper_saddle.hpp"
#include "reports/reproduce_document.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_reproduce(const Arguments& arguments, Host& /*host*/) {
  constexpr std::uint64_t kDefaultPaths = 100;
  constexpr std::uint64_t kMostPaths = 10'000;
  ReproduceOptions options{arguments.whole("--seed").value_or(kPaperSaddleSeed),
                           arguments.whole("--paths", 1, kMostPaths).value_or(kDefaultPaths)};
  Stage stage("following the curves");
  options.progress = stage.reporter();
  return {document_of(reproduce(shipped_catalogue().subject, options))};
}

}  // namespace

Command reproduce_command() {
  return {"reproduce", "Run the paper's experiments, and say which of its statements they bear out",
          "reproduce --report figures",
          joined({{{"--seed", "S", "The seed of the problem and the paths (default: 1)"},
                   {"--paths", "N", "Sampled paths for each curve (default: 100)"}},
                  output_options()}),
          answer_reproduce};
}

}  // namespace proxcheck::requests
