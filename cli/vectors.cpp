#include "cli/commands.hpp"
#include "cli/publish.hpp"
#include "judge/vectors/suite.hpp"
#include "reports/folder.hpp"
#include "reports/vectors_json.hpp"

namespace proxcheck::cli {
namespace {

int run_vectors(const Arguments& arguments) {
  const std::filesystem::path folder = *arguments.text("--out");
  if (folder.empty()) throw InputError("--out: the folder's name is empty");
  const std::vector<ReferenceVector> suite = reference_suite();
  const std::vector<VectorFile> files = vector_files(suite);
  FileSet contents;
  for (const VectorFile& file : files) contents[file.name] = file.contents;
  write_together(folder, contents);
  return publish(arguments, document_of(suite, files, folder.string()));
}

}  // namespace

Command vectors_command() {
  return {"vectors", "Write the reference outputs, for tests in any language",
          "vectors --out vectors",
          joined({{{"--out", "DIR", "The folder to write to", Option::Count::required}},
                  output_options()}),
          run_vectors};
}

}  // namespace proxcheck::cli
