#pragma once

#include <variant>
#include <vector>

#include "src/terms/huber.hpp"
#include "src/terms/l2_ball.hpp"

namespace proxcheck::terms {

/// The terms that a problem file can list under "terms". Beyond what any term has, each has
///
///   kKind                          its "kind" in a file
///   for_each_key(visit, terms...)  visit(Key, values...), for each of its keys
///   move_onto_seam(j, x)           moves x to where the term's formula changes, near coordinate j
///
/// Reading, writing, converting, comparing and generating a term all follow from its keys.
template <class T>
using Listed = std::variant<  //
    Huber<T>,                 //
    L2Ball<T>                 //
    >;

/// One term of each kind, with the values that its optional keys default to.
template <class T>
std::vector<Listed<T>> one_of_each_kind() {
  return []<class... Kinds>(std::type_identity<std::variant<Kinds...>>) {
    return std::vector<Listed<T>>{Kinds{}...};
  }(std::type_identity<Listed<T>>{});
}

template <class T>
std::string_view kind_of(const Listed<T>& listed) {
  return std::visit([](const auto& term) { return term.kKind; }, listed);
}

template <class T>
Capabilities capabilities_of(const Listed<T>& listed) {
  return std::visit([](const auto& term) { return term.kCan; }, listed);
}

template <class To, template <class> class Kind, class From, class Convert>
Listed<To> converted_term(const Kind<From>& from, const Convert& convert) {
  Kind<To> to;
  const auto copy = [&]<class Value>(Key /*key*/, const Value& value, auto& target) {
    if constexpr (std::is_same_v<Value, From>) {
      target = convert(value);
    } else {
      target = converted<To>(value, convert);
    }
  };
  Kind<To>::for_each_key(copy, from, to);
  return to;
}

/// Whether two terms have one kind and the same values.
template <class T>
bool same(const Listed<T>& a, const Listed<T>& b) {
  bool equal = a.index() == b.index();
  const auto compare = [&]<class Value>(Key /*key*/, const Value& left, const Value& right) {
    if constexpr (!std::is_same_v<Value, T>) equal = equal && left.size() == right.size();
    equal = equal && left == right;
  };
  if (equal) {
    std::visit(
        [&]<class Kind>(const Kind& term) { Kind::for_each_key(compare, term, std::get<Kind>(b)); },
        a);
  }
  return equal;
}

/// A term of the same kind, whose values are positive numbers from `draw()`. With `count` = d each
/// coordinate gets its own where a key allows that, and with `count` = 1 they share one.
template <class T, class Draw>
Listed<T> generated(Listed<T> listed, Index count, Draw&& draw) {
  const auto fill = [&]<class Value>(Key /*key*/, Value& value) {
    if constexpr (std::is_same_v<Value, T>) {
      value = draw();
    } else {
      value.resize(count);
      for (T& entry : value) entry = draw();
    }
  };
  std::visit([&](auto& term) { term.for_each_key(fill, term); }, listed);
  return listed;
}

}  // namespace proxcheck::terms
