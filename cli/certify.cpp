#include "cli/commands.hpp"
#include "cli/problem_options.hpp"
#include "cli/publish.hpp"
#include "reports/query_documents.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::cli {
namespace {

int run_certify(const Arguments& arguments) {
  const std::optional<Rational> factor = arguments.nonnegative("--factor");
  const Instance instance = load_instance(arguments);
  const Analysis analysis(instance.problem);
  const CertifyResult result = certify(stated_guarantee(instance), analysis, instance, factor);
  Document document = document_of(result);
  const std::optional<std::string> file =
      result.witness ? save_witness(arguments, "certify." + result.used.method, *result.witness)
                     : std::nullopt;
  if (file) {
    const std::string replay = shell_line({arguments.words().front(), "expect", *file, "--steps",
                                           "1", "--factor", exact_text(*result.factor)});
    document.json["witness_file"] = *file;
    document.json["replay"] = replay;
    document.text += "  replay: " + replay + '\n';
  }
  return publish(arguments, std::move(document), [&] {
    return std::vector{illustrate_factors(stated_guarantee(instance), analysis, instance)};
  });
}

}  // namespace

Command certify_command() {
  return {"certify", "Decide whether a contraction factor holds from every start",
          "certify builtin:rotations --method sppm-oc",
          joined({problem_options(),
                  {{"--factor", "RHO", "Judge this factor in place of the theorem's"}},
                  run_options(),
                  constant_options(),
                  output_options(),
                  {witness_option()}}),
          run_certify};
}

}  // namespace proxcheck::cli
