#include "reports/proofs/proof_file.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>

#include "reports/proofs/coq_text.hpp"
#include "reports/proofs/proof_json.hpp"
#include "src/message_text.hpp"

namespace proxcheck::worst_case {
namespace {

struct CertificateKind {
  std::string_view suffix;
  std::string (*text)(const Proof&);
};

constexpr std::array kCertificateKinds{
    CertificateKind{".json", [](const Proof& proof) { return json_text(proof_json(proof)); }},
    CertificateKind{".py", script_text},
    CertificateKind{".tex", latex_text},
    CertificateKind{".v", coq_text},
};

const CertificateKind& kind_of_certificate(const std::string& path) {
  std::string suffix = std::filesystem::path(path).extension().string();
  for (char& letter : suffix)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const auto* const found = std::ranges::find(kCertificateKinds, suffix, &CertificateKind::suffix);
  if (found != kCertificateKinds.end()) return *found;
  std::string suffixes;
  for (const CertificateKind& kind : kCertificateKinds)
    (suffixes += suffixes.empty() ? "" : ", ") += kind.suffix;
  throw InputError("--certificate: " + excerpt(path) + " ends in none of " + suffixes);
}

}  // namespace

void require_certificate_suffix(const std::string& path) { kind_of_certificate(path); }

std::string certificate_text(const Proof& proof, const std::string& path) {
  const std::string flaw = check(proof).flaw;
  if (!flaw.empty()) throw Inexpressible("the proof cannot stand alone, since " + flaw);
  return kind_of_certificate(path).text(proof);
}

}  // namespace proxcheck::worst_case
