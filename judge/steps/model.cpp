#include "judge/steps/model.hpp"

#include <algorithm>
#include <cmath>

#include "src/schemes/steppers.hpp"

namespace proxcheck::judge {
namespace {

/// The new coordinate has the feature 1, and the penalties of the last one.
void append_bias(Operator<Wide>& op) {
  if (op.has<terms::general>()) {
    throw InputError("a bias has no stated meaning for " +
                     std::string(op.name_of<terms::general>()));
  }
  const Index d = op.dimension++;
  const auto extend = [d](WideVector& v) {
    if (v.size() != 0) v.conservativeResizeLike(WideVector::Zero(d + 1));
  };
  extend(op.offset);
  for (auto& term : op.abs) extend(term.center);
  if (!op.box.empty()) op.box.emplace_back();
  if (op.loss) op.loss->features.push_back({d, 1});
  if (op.matrix.size() == 0) return;
  op.matrix.conservativeResizeLike(Matrix<Wide>::Zero(d + 1, d + 1));
  op.matrix(d, d) = op.matrix(d - 1, d - 1);
}

void double_squared_loss(Operator<Wide>& op) {
  if (!op.has_loss(LossKind::squared)) return;
  const Wide root = sqrt(Wide(2));
  op.loss->label *= root;
  for (auto& feature : op.loss->features) feature.value *= root;
}

FiniteSum<Wide> conventional_sum(const Problem& problem, const std::set<Convention>& conventions) {
  FiniteSum<Wide> sum = converted<Wide>(problem, widened);
  for (Operator<Wide>& op : sum.operators) {
    if (conventions.contains(Convention::bias_column)) append_bias(op);
    if (conventions.contains(Convention::unhalved_loss)) double_squared_loss(op);
    if (conventions.contains(Convention::unhalved_l2) && op.loss) {
      op.shift *= 2;
      op.matrix *= 2;
    }
  }
  return sum;
}

}  // namespace

Model::Model(const Problem& problem, const std::set<Convention>& conventions)
    : Model(conventional_sum(problem, conventions)) {}

Model::Model(FiniteSum<Wide> sum)
    : sum_(std::make_shared<const FiniteSum<Wide>>(std::move(sum))),
      family_(std::make_unique<FiniteSumFamily<Wide>>(sum_, 1)),
      conditioning_(*sum_),
      kinks_(*sum_) {}

void Model::element(std::size_t i, const WideVector& x, WideVector& out) {
  inside_ = x;
  kinks_.confine(inside_);
  family_->element(i, inside_, out);
}

void Model::mean_element(const WideVector& x, WideVector& out) {
  constexpr std::size_t kMostKeptNumbers = 1'000'000;
  std::vector<Wide> point(x.begin(), x.end());
  if (const auto kept = means_.find(point); x.allFinite() && kept != means_.end()) {
    out = kept->second;
    return;
  }
  inside_ = x;
  kinks_.confine(inside_);
  family_->mean_element(inside_, out);
  if (means_.size() * (point.size() + 4) > kMostKeptNumbers) means_.clear();
  if (x.allFinite()) means_.emplace(std::move(point), out);
}

void Model::resolvent(std::size_t i, const WideVector& z, WideVector& out) {
  if (family_->gamma() != gamma_) family_->set_gamma(gamma_);
  family_->resolvent(i, z, out);
}

Model& Model::part(Part which) {
  std::unique_ptr<Model>& made = parts_[which];
  if (!made) made = std::make_unique<Model>(part_of(*sum_, which));
  return *made;
}

JudgedMethod judged_method(std::shared_ptr<const Scheme> scheme) {
  using enum Scheme::Source::Kind;
  const bool is_template = visit_template(*scheme, [](auto /*method*/) {});
  return {scheme->shape(),
          stepper_of<Wide>(*scheme),
          scheme->corrects() || !is_template,
          is_template,
          scheme->has(element) || scheme->has(mean_element),
          std::move(scheme)};
}

JudgedMethod judged_method(std::string_view name) {
  return judged_method(std::make_shared<const Scheme>(scheme_named(name)));
}

}  // namespace proxcheck::judge
