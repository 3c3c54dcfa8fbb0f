#include "queries/experiments/reproduce.hpp"

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/publish.hpp"
#include "properties/catalogue.hpp"
#include "properties/paper_saddle.hpp"
#include "reports/reproduce_document.hpp"

namespace proxcheck::cli {
namespace {

int run_reproduce(const Arguments& arguments) {
  constexpr std::uint64_t kDefaultPaths = 100;
  constexpr std::uint64_t kMostPaths = 10'000;
  ReproduceOptions options{arguments.whole("--seed").value_or(kPaperSaddleSeed),
                           arguments.whole("--paths", 1, kMostPaths).value_or(kDefaultPaths)};
  const Reproduction result = [&] {
    ProgressBar bar;
    options.progress = [&bar](std::uint64_t done, std::uint64_t total) { bar.update(done, total); };
    return reproduce(shipped_catalogue().subject, options);
  }();
  return publish(arguments, document_of(result));
}

}  // namespace

Command reproduce_command() {
  return {"reproduce", "Run the paper's experiments, and say which of its statements they bear out",
          "reproduce --report figures",
          joined({{{"--seed", "S", "The seed of the problem and the paths (default: 1)"},
                   {"--paths", "N", "Sampled paths for each curve (default: 100)"}},
                  output_options()}),
          run_reproduce};
}

}  // namespace proxcheck::cli
