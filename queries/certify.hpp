#pragma once

#include "queries/settings.hpp"

namespace proxcheck {

struct CertifyResult {
  Verdict verdict;
  std::string reason;
  UsedSettings used;
  std::optional<Rational> factor;
  std::optional<Enclosure> sharp_factor{};
  std::optional<Enclosure> mean_square_rate{};
  std::optional<Instance> witness{};
  QuadraticForm lyapunov{};  ///< for a certificate; empty if V is no such form
};

/// Does the theorem's factor, or the user's own, hold for one step from every start?
CertifyResult certify(const Bound& guarantee, const Analysis& analysis, const Instance& instance,
                      const std::optional<Rational>& own_factor = {});

}  // namespace proxcheck
