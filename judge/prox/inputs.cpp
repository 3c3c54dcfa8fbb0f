#include "judge/prox/inputs.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "src/interruption.hpp"
#include "src/methods/sampler.hpp"
#include "src/multiprecision/rounding.hpp"
#include "src/terms/catalogue/samples.hpp"

namespace proxcheck::prox {
namespace {

using terms::moved;
using terms::scaled;
using terms::two_to;

/// The first settings are small and round, and get every input. The others get a sample.
constexpr std::size_t kThoroughSettings = 3;
constexpr std::size_t kSampledInputs = 16;

std::size_t usual_count(const Request& request, std::size_t dimension) {
  const std::size_t full = request.budget ? 160 : 1'000;
  return std::clamp<std::size_t>(20 * full / dimension, 60, full);
}

class InputChooser {
 public:
  InputChooser(const Request& request, Dtype dtype)
      : request_(request),
        dtype_(dtype),
        // Neither an iteration nor a short type can be held to account at extreme scales.
        is_wide_(dtype == Dtype::float64 && request.term && !request.tolerance && !request.budget),
        fixed_(request.dimension || !request.term ? request.dimension
                                                  : dimension_of(*request.term)),
        random_(request.seed) {}

  void add_questions(std::vector<Question>& all) {
    const std::size_t count = request_.cases.value_or(usual_count(request_, fixed_.value_or(1)));
    const std::size_t end = all.size() + count;
    for (std::size_t number = 0; all.size() < end && number < count; ++number) {
      InterruptionScope::check();
      std::vector<Question> own = inputs_of(setting_number(number));
      const std::size_t share = std::max(count / 10, kSampledInputs / 2);
      const std::size_t most =
          number < kThoroughSettings ? share : std::min(count / 16 + 4, kSampledInputs);
      while (own.size() > std::min(most, end - all.size())) {
        own.erase(own.begin() + static_cast<Index>(1 + random_.below(own.size() - 1)));
      }
      all.insert(all.end(), own.begin(), own.end());
    }
  }

 private:
  template <class List>
  const auto& one_of(const List& list) {
    return list[random_.below(std::size(list))];
  }

  /// A number of so many bits, between 2^−spread and 2^spread.
  Rational positive(int bits, long spread) {
    const auto exponent =
        static_cast<long>(random_.below(2 * static_cast<std::size_t>(spread))) - spread;
    return terms::shortened(Rational(1 + random_.unit()), bits - 1) * two_to(exponent);
  }

  Rational gamma_number(std::size_t number, const std::optional<terms::Description>& term) {
    if (!request_.gammas.empty()) return request_.gammas[number % request_.gammas.size()];
    const Point first{2, fraction(1, 2), 1, 1, 2, fraction(1, 4), 3, 32, fraction(1, 32)};
    if (number < first.size()) return first[number];
    // A nonconvex term changes its nature where the step meets one of its keys.
    if (term && number % 8 == 1) {
      for (const auto& [name, value] : term->values) {
        const Rational key = value.rows.empty() ? Rational(0) : value.rows[0][0];
        if (key > fraction(1, 32) && key < 32 && random_.below(2) == 0) {
          return round_to<double>(key > 1 && random_.below(2) == 0 ? key - 1 : key);
        }
      }
    }
    return positive(number % 2 == 0 ? 3 : 50, is_wide_ && number % 3 == 0 ? 20 : 5);
  }

  std::optional<terms::Description> term_number(std::size_t number) {
    const bool is_plain = number < 2 * kThoroughSettings;
    const terms::Draws draws{[&] {
                               return is_plain ? positive(2, 1)
                                               : positive(4, is_wide_ && number % 4 == 0 ? 10 : 2);
                             },
                             [&](std::size_t count) { return random_.below(count); }};
    auto term = with_drawn_keys(*request_.term, request_.swept, dimension_, false, draws);
    if (!term || number % 7 != 6) return term;
    std::vector<std::string> may_vanish;
    for (const terms::Key& key : term->kind->all_keys()) {
      const bool is_number = key.form == terms::Form::number || key.form == terms::Form::each;
      if (is_number && objection(key.range, 0).empty() &&
          std::ranges::count(request_.swept, key.name) > 0) {
        may_vanish.emplace_back(key.name);
      }
    }
    if (may_vanish.empty()) return term;
    terms::Description vanished = *term;
    vanished.values[one_of(may_vanish)] = terms::Value::of(0);
    return with_drawn_keys(vanished, {}, dimension_, false, draws).value_or(*term);
  }

  /// A key that counts coordinates needs that many.
  [[nodiscard]] std::size_t least_dimension() const {
    if (!request_.term) return 1;
    for (const terms::Key& key : request_.term->kind->keys) {
      if (key.form != terms::Form::count || !request_.term->values.contains(key.name)) continue;
      return terms::Keys{*request_.term, 0}.wholes(key.name)[0];
    }
    return 1;
  }

  std::shared_ptr<const Setting> setting_number(std::size_t number) {
    constexpr std::array<std::size_t, 19> kDimensions{1, 2, 3, 4, 1, 2,  3, 6, 2, 9,
                                                      1, 5, 3, 4, 2, 12, 3, 8, 25};
    for (std::size_t attempt = 0; attempt < 2 * kDimensions.size(); ++attempt) {
      dimension_ =
          fixed_.value_or(kDimensions.at(turn_++ % kDimensions.size()) + least_dimension() - 1);
      if (!fixed_ && !is_wide_ && dimension_ == kDimensions.back()) continue;
      const auto term = request_.term ? term_number(number) : std::nullopt;
      if (term || !request_.term) return setting_of(term, dimension_, gamma_number(number, term));
    }
    // The objection is to what was given, so the swept keys get values that raise none.
    terms::Description term = terms::example_of(*request_.term->kind);
    std::erase_if(term.values, [&](const auto& entry) {
      return std::ranges::count(request_.swept, entry.first) == 0;
    });
    term.values.insert(request_.term->values.begin(), request_.term->values.end());
    return setting_of(term, dimension_ = fixed_.value_or(terms::kExampleDimension), 1);
  }

  template <class Entry>
  Point filled(Entry entry) {
    Point x;
    while (x.size() < dimension_) x.push_back(entry());
    return x;
  }

  Point random_point(const Rational& size) {
    return filled([&] { return Rational(random_.normal()) * size; });
  }

  Point whole_point(std::size_t largest, const Rational& unit) {
    return filled([&] { return (Rational(random_.below(2 * largest + 1)) - largest) * unit; });
  }

  void add(const char* aim, const Point& x) {
    const std::optional<Point> held = in_dtype(x, dtype_);
    if (held && seen_.insert(*held).second) inputs_.push_back({setting_, *held, dtype_, aim});
  }

  void add_near_seams(const Point& center, const Rational& unit) {
    const std::vector<Point>& seams = setting_->seams;
    for (std::size_t k = 0; k < seams.size(); ++k) {
      const Point& seam = seams[k];
      const Point outward = moved(seam, -1, center);
      const Rational size = terms::size_of(outward) == 0 ? unit : terms::size_of(outward);
      const Rational hair = two_to(one_of(std::array{-4, -8, -14, -24}));
      const Point aside = whole_point(2, terms::shortened(size, 1) * hair);
      add("on a kink", seam);
      for (const int side : {-1, 1}) {
        add("beside a kink", moved(seam, side * hair, outward));
        add("beside a kink", moved(seam, side, aside));
      }
      add("between kinks", scaled(moved(seam, 1, seams[(k + 1) % seams.size()]), fraction(1, 2)));
      add("beyond a kink", moved(seam, one_of(Point{fraction(1, 2), 1, 3}), outward));
      std::size_t j = 0;
      add("a mixture of pieces", filled([&] {
            return one_of(seams)[j++] * one_of(Point{1, 1, 2, fraction(1, 2)});
          }));
    }
  }

  /// A line of close points shows a jump or a steep stretch where no kink is known.
  void add_line() {
    const Point direction = whole_point(2, setting_->gamma > 1 ? fraction(1, 2) : fraction(1, 8));
    for (int k = -4; k < 24; ++k) add("on a line", scaled(direction, fraction(k, 2)));
  }

  std::vector<Question> inputs_of(std::shared_ptr<const Setting> setting) {
    setting_ = std::move(setting);
    seen_.clear();
    const Rational unit = setting_->reach == 0 ? Rational(1) : terms::shortened(setting_->reach, 1);
    Point center(dimension_);
    if (setting_->term && setting_->term->values.contains("center") &&
        !setting_->term->values.contains("coordinates")) {
      for (std::size_t j = 0; j < dimension_; ++j)
        center[j] = terms::Keys{*setting_->term, dimension_, j}["center"];
    }
    add("zero", Point(dimension_));
    add("the center", center);
    add_near_seams(center, unit);
    if (!setting_->term) add_line();
    // About as many plain inputs as there are near kinks.
    for (std::size_t round = 0; round < 1 + setting_->seams.size() / 3; ++round) {
      Point single(dimension_);
      single[random_.below(dimension_)] = one_of(Point{-3, -1, 1, 2}) * unit;
      add("one coordinate", moved(center, 1, single));
      add("equal coordinates", Point(dimension_, one_of(Point{-2, fraction(-1, 4), 1, 3}) * unit));
      add("ties", moved(center, 1, whole_point(2, unit)));
      add("small whole numbers", whole_point(4, 1));
      for (const Rational& size : {unit / 8, unit, 4 * unit, Rational(1)}) {
        add("at random", moved(center, 1, random_point(size)));
      }
      const long spread = is_wide_ ? one_of(std::array{10L, 20L, 30L, 40L}) : 3;
      add("a small scale", random_point(unit * two_to(-spread)));
      add("a large scale", random_point(unit * two_to(spread)));
      add("mixed scales",
          filled([&] { return Rational(random_.normal()) * unit * positive(1, spread); }));
    }
    return std::exchange(inputs_, {});
  }

  const Request& request_;
  Dtype dtype_;
  bool is_wide_;
  std::optional<std::size_t> fixed_;  ///< the dimension, unless it is swept
  RandomStream random_;
  std::size_t turn_ = 0;
  std::size_t dimension_ = 0;
  std::shared_ptr<const Setting> setting_;
  std::set<Point> seen_;
  std::vector<Question> inputs_;
};

}  // namespace

std::vector<Question> questions_for(const Request& request) {
  std::vector<Question> all;
  for (const Dtype dtype : request.dtypes) InputChooser(request, dtype).add_questions(all);
  return all;
}

std::optional<Point> in_dtype(Point x, Dtype dtype) {
  // Squares must neither overflow nor vanish.
  const long limit = dtype == Dtype::float64 ? 480 : dtype == Dtype::float32 ? 56 : 28;
  for (Rational& entry : x) {
    if (dtype == Dtype::int64) entry = to_integer(entry, Rounding::nearest);
    if (entry == 0) continue;
    if (std::abs(terms::binary_size(entry)) > limit) return std::nullopt;
    const auto [mantissa, exponent] =
        round_to_bits(entry, dtype == Dtype::float32 ? 24 : 53, -1'000);
    entry = Rational(mantissa) * two_to(exponent);
  }
  return x;
}

}  // namespace proxcheck::prox
