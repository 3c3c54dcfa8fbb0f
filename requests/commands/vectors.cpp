#include "judge/vectors/suite.hpp"
#include "reports/vectors_json.hpp"
#include "requests/commands.hpp"
#include "requests/outputs.hpp"

namespace proxcheck::requests {
namespace {

Reply answer_vectors(const Arguments& arguments, Host& host) {
  const std::vector<ReferenceVector> suite =
      reference_suite({.prefixes = arguments.all("--case"), .with_listed_terms = true});
  const std::vector<VectorFile> files = vector_files(suite);
  FileSet contents;
  for (const VectorFile& file : files) contents[file.name] = file.contents;
  write_out(arguments, host, contents);
  return {document_of(suite, files, *arguments.text("--out"))};
}

}  // namespace

Command vectors_command() {
  return {
      "vectors", "Write the reference outputs, for tests in any language", "vectors --out vectors",
      joined(
          {{out_option(),
            {"--case", "PREFIX", "Only the cases whose id starts so (default: the paper's methods)",
             Option::Count::any_number}},
           output_options()}),
      answer_vectors};
}

}  // namespace proxcheck::requests
