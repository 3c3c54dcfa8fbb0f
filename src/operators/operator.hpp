#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/operators/loss.hpp"
#include "src/terms/abs.hpp"
#include "src/terms/affine.hpp"
#include "src/terms/box.hpp"
#include "src/terms/listed.hpp"

namespace proxcheck {

/// A(x) = shift·x + matrix·x + offset + Σ abs + the box's normal cone + ∂loss + Σ terms.
/// An empty matrix, offset or box is absent, so a data row takes only the room of its features.
///
/// The fields are for building an operator. To learn what it does, ask `for_each` or `has` for a
/// class of terms: those two alone know where terms are kept.
template <class T>
struct Operator {
  Index dimension = 0;
  T shift = T(0);
  Matrix<T> matrix{};
  Vector<T> offset{};
  std::vector<AbsTerm<T>> abs{};
  std::vector<Bounds<T>> box{};
  std::optional<Loss<T>> loss{};
  std::vector<terms::Listed<T>> terms{};

  [[nodiscard]] terms::Affine<T> affine_term() const { return {shift, matrix, offset}; }

  /// Visits the terms of a class, among those that are added to the affine term.
  template <terms::Class kClass, class Visit>
  void for_each(Visit&& visit) const {
    const auto offer = [&]<class Term>([[maybe_unused]] const Term& term) {
      if constexpr (kClass(Term::kCan)) visit(term);
    };
    for (const AbsTerm<T>& term : abs) offer(term);
    if (!box.empty()) offer(terms::Box<T>{box});
    if (loss) {
      visit_loss(loss->kind, [&]<class Function>(Function function) {
        offer(LossTerm<Function, T>{function, *loss});
      });
    }
    for (const terms::Listed<T>& term : terms) terms::offer_listed<kClass>(term, visit);
  }

  /// The name of a term of that class, for a message. Empty if there is none.
  template <terms::Class kClass>
  [[nodiscard]] std::string_view name_of() const {
    std::string_view name;
    for_each<kClass>([&name](const auto& term) { name = terms::name_in_messages(term); });
    return name;
  }

  template <terms::Class kClass>
  [[nodiscard]] bool has() const {
    return !name_of<kClass>().empty();
  }

  [[nodiscard]] bool has_loss(LossKind kind) const { return loss && loss->kind == kind; }
  [[nodiscard]] bool has_separable_terms() const { return has<terms::staircase>(); }
  [[nodiscard]] bool is_affine() const { return !has<terms::nonaffine>(); }
};

template <class T>
Operator<T> affine_operator(Matrix<T> matrix, Vector<T> offset = {}) {
  const Index dimension = matrix.rows();
  return {.dimension = dimension, .matrix = std::move(matrix), .offset = std::move(offset)};
}

/// shift·I + matrix, without the loss.
template <class T>
Matrix<T> shifted_matrix(const Operator<T>& op) {
  Matrix<T> b = op.matrix.size() == 0 ? Matrix<T>::Zero(op.dimension, op.dimension) : op.matrix;
  for (Index j = 0; j < op.dimension; ++j) b(j, j) += op.shift;
  return b;
}

/// b += weight·B, where Bx + r is the sum of the operator's affine terms.
template <class T>
void add_linear_part(const Operator<T>& op, const T& weight, Matrix<T>& b) {
  op.affine_term().add_linear_part(weight, b);
  op.template for_each<terms::affine>([&](const auto& term) { term.add_linear_part(weight, b); });
}

template <class T>
Matrix<T> linear_part(const Operator<T>& op) {
  Matrix<T> b = Matrix<T>::Zero(op.dimension, op.dimension);
  add_linear_part(op, T(1), b);
  return b;
}

/// The r of the affine part.
template <class T>
Vector<T> constant_part(const Operator<T>& op) {
  Vector<T> r = op.offset.size() == 0 ? Vector<T>::Zero(op.dimension) : op.offset;
  op.template for_each<terms::affine>([&r](const auto& term) { term.add_constant_part(r); });
  return r;
}

/// A Lipschitz constant of the sum of some smooth terms.
template <terms::Class kClass, class T>
T lipschitz_of(const Operator<T>& op) {
  T sum(0);
  op.template for_each<kClass>([&sum](const auto& term) { sum += term.lipschitz(); });
  return sum;
}

template <class T>
void require_in_domain(const Operator<T>& op, const Vector<T>& x) {
  op.template for_each<terms::constraint>([&x]<class Term>(const Term& term) {
    if constexpr (Term::kCan.staircase) {
      for (Index j = 0; j < x.size(); ++j) {
        term.for_each_knot(j, [&](const terms::Knot<T>& knot) {
          if (!knot.excludes(x[j])) return;
          throw DomainError("coordinate x" + std::to_string(j + 1) + " lies outside its box");
        });
      }
    } else if (term.excludes(x)) {
      throw DomainError("the point lies outside " + std::string(terms::name_in_messages(term)));
    }
  });
}

/// The element of A(x) in which each set-valued term gives its member of least norm.
template <class T>
void least_norm_element(const Operator<T>& op, const Vector<T>& x, Vector<T>& out) {
  require_in_domain(op, x);
  op.affine_term().set_element(x, out);
  op.template for_each<terms::any>([&](const auto& term) { term.add_element(x, out); });
}

template <class To, class From, class Convert>
Operator<To> converted(const Operator<From>& from, const Convert& convert) {
  Operator<To> to{.dimension = from.dimension,
                  .shift = convert(from.shift),
                  .matrix = converted<To>(from.matrix, convert),
                  .offset = converted<To>(from.offset, convert)};
  for (const auto& term : from.abs) {
    to.abs.push_back({convert(term.weight), converted<To>(term.center, convert)});
  }
  for (const auto& [lower, upper] : from.box) {
    auto& bounds = to.box.emplace_back();
    if (lower) bounds.lower = convert(*lower);
    if (upper) bounds.upper = convert(*upper);
  }
  if (from.loss) {
    to.loss = Loss<To>{from.loss->kind, {}, convert(from.loss->label)};
    to.loss->features.reserve(from.loss->features.size());
    for (const auto& [column, value] : from.loss->features) {
      to.loss->features.push_back({column, convert(value)});
    }
  }
  for (const auto& term : from.terms) to.terms.push_back(terms::converted_term<To>(term, convert));
  return to;
}

}  // namespace proxcheck
