#include <fmt/format.h>

#include "judge/prox/comparison.hpp"
#include "judge/prox/inputs.hpp"
#include "reports/prox_documents.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"
#include "requests/term_argument.hpp"
#include "src/multiprecision/rounding.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_prox_vectors(const Arguments& arguments, Host& host) {
  const prox::Request request = stated_inputs(arguments, stated_term(arguments, host));
  std::string lines;
  std::size_t count = 0;
  for (const prox::Question& question : about_the_term([&] { return questions_for(request); })) {
    const std::optional<terms::Point> answer = prox::only_answer(request, question);
    if (!answer) continue;
    Json json = question_json(question);
    json["aim"] = question.origin;
    json["prox"] = doubles_json(*answer);
    json["tolerance"] = round_to<double>(allowance_for(request, question, *answer));
    lines += (count++ == 0 ? "" : ",\n") + json.dump();
  }
  const std::string name = fmt::format("{}.json", request.term->kind->name);
  write_out(
      arguments, host,
      {{name, fmt::format("{{\"format\": \"proxcheck-prox-vectors/1\", \"cases\": [\n{}\n]}}\n",
                          lines)}});
  const std::string path = (std::filesystem::path(*arguments.text("--out")) / name).string();
  return {Document{Verdict::holds,
                   {{"verdict", "holds"}, {"file", path}, {"cases", count}},
                   fmt::format("Wrote {} cases to {}\n", count, path)}};
}

}  // namespace

Command prox_vectors_command() {
  return {"prox-vectors", "Write a term's inputs and proven proxes, for tests in any language",
          "prox-vectors huber --sweep delta --out prox-vectors",
          joined({{term_option(), out_option()}, input_choice_options(), output_options()}),
          answer_prox_vectors};
}

}  // namespace proxcheck::requests
