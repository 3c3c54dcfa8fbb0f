#pragma once

#include <optional>

#include "oracle/verified/double_ball.hpp"
#include "oracle/verified/floating.hpp"

namespace proxcheck::verified {

/// A matrix each of whose entries lies in a ball. A vector is a matrix with one column.
struct Balls {
  Doubles middle;
  Doubles radius;

  Balls() = default;
  Balls(Index rows, Index columns) : Balls(Doubles::Zero(rows, columns)) {}
  explicit Balls(Doubles exact);
  Balls(Doubles centers, Doubles radii) : middle(std::move(centers)), radius(std::move(radii)) {}

  static Balls identity(Index order) { return Balls(Doubles::Identity(order, order)); }

  /// The vector of entry(0), entry(1) and so on.
  template <class Entry>
  static Balls generated(Index size, const Entry& entry) {
    Balls made(size, 1);
    for (Index i = 0; i < size; ++i) made.set(i, entry(i));
    return made;
  }

  [[nodiscard]] Index rows() const { return middle.rows(); }
  [[nodiscard]] Index cols() const { return middle.cols(); }
  [[nodiscard]] bool is_finite() const;

  Ball operator()(Index i, Index j) const { return {middle(i, j), radius(i, j)}; }
  void set(Index i, Index j, const Ball& value) {
    middle(i, j) = value.middle;
    radius(i, j) = value.radius;
  }
  /// Entries are counted down one column after another.
  Ball operator[](Index i) const { return {middle(i), radius(i)}; }
  void set(Index i, const Ball& value) {
    middle(i) = value.middle;
    radius(i) = value.radius;
  }

  [[nodiscard]] Balls block(Index row, Index column, Index height, Index width) const;
  /// Adds `part` to the block whose first entry is (row, column).
  void add_at(Index row, Index column, const Balls& part);
  Balls& operator+=(const Balls& other);
};

Balls operator+(Balls a, const Balls& b);
Balls operator-(Balls a);
Balls operator-(const Balls& a, Balls b);
Balls operator*(Balls a, const Ball& factor);
Balls operator*(const Balls& a, const Balls& b);
Balls transposed(const Balls& a);

/// a + shift·I.
Balls shifted(Balls a, const Ball& shift);

/// D·a·D for the diagonal D with these entries.
Balls scaled(Balls a, const Balls& diagonal);

/// These run over all entries, and add them pairwise.
Ball sum(const Balls& a);
Ball dot(const Balls& a, const Balls& b);

/// Not finite unless every matrix in `a` is proven regular.
Balls inverse(const Balls& a);

/// Is every symmetric matrix in `a` proven positive definite? False proves nothing.
bool is_proven_definite(const Balls& a);

struct TopEigenpair {
  Ball value;             ///< not finite if nothing was proven
  Vector<double> vector;  ///< approximate
};

/// The largest eigenvalue of every symmetric matrix in `a`.
TopEigenpair top_eigenpair(const Balls& a);

}  // namespace proxcheck::verified
