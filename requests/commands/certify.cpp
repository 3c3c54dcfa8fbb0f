#include "reports/query_documents.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"
#include "requests/problem_options.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_certify(const Arguments& arguments, Host& host) {
  const std::optional<Rational> factor = arguments.nonnegative("--factor");
  const Instance instance = load_instance(arguments, host);
  const auto analysis = std::make_shared<const Analysis>(instance.problem);
  const CertifyResult result = certify(stated_guarantee(instance), *analysis, instance, factor);
  Document document = document_of(result);
  const std::optional<std::string> file =
      result.witness
          ? save_witness(arguments, host, "certify." + result.used.method, *result.witness)
          : std::nullopt;
  if (file) {
    const std::string replay = shell_line({arguments.words().front(), "expect", *file, "--steps",
                                           "1", "--factor", exact_text(*result.factor)});
    document.json["witness_file"] = *file;
    document.json["replay"] = replay;
    document.text += "  replay: " + replay + '\n';
  }
  return {std::move(document), [analysis, instance] {
            return std::vector{illustrate_factors(stated_guarantee(instance), *analysis, instance)};
          }};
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
          answer_certify};
}

}  // namespace proxcheck::requests
