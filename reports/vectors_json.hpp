#pragma once

#include <string>
#include <vector>

#include "judge/vectors/reference_vector.hpp"
#include "reports/document.hpp"

namespace proxcheck {

struct VectorFile {
  std::string name;
  std::string contents;
  std::size_t cases = 0;
};

/// One file for each group of cases, and then the schemas.
std::vector<VectorFile> vector_files(const std::vector<ReferenceVector>& suite);

/// What `conform` sends for a case, with its newline.
std::string request_line(const VectorCase& input);

/// What was written, and how many cases expose each fault.
Document document_of(const std::vector<ReferenceVector>& suite,
                     const std::vector<VectorFile>& files, const std::string& folder);

}  // namespace proxcheck
