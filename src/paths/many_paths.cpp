#include "src/paths/many_paths.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "src/paths/packed_family.hpp"
#include "src/schemes/registry.hpp"

namespace proxcheck {
namespace {

constexpr Index kPackedSize = 8;

/// Enough independent steps to hide each one's latency, with states that still fit the cache.
constexpr std::size_t kPathsAtOnce = 4;

#if defined(__x86_64__)
bool has_avx2() { return __builtin_cpu_supports("avx2") != 0; }

template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void run_for(
    const PackedFamily<FourLanes, kPackedSize>& /*family*/, const Work& work) {
  work();
}
#else
bool has_avx2() { return false; }
#endif

/// Runs `work` inlined into one function, which is compiled for the family's registers.
template <class Work>
[[gnu::flatten]] void run_for(const PackedFamily<TwoLanes, kPackedSize>& /*family*/,
                              const Work& work) {
  work();
}

template <class Work>
void run_for(const Family<double>& /*family*/, const Work& work) {
  work();
}

template <class Point>
Start<Point> start_as(const Start<Vector<double>>& start) {
  return {Point(start.x0), std::vector<Point>(start.w0.begin(), start.w0.end()),
          std::vector<Point>(start.a0.begin(), start.a0.end())};
}

template <class Method, class F>
class PathsOf final : public ManyPaths {
 public:
  explicit PathsOf(PathsRequest& request)
      : family_(request.problem, request.gamma), dimension_(request.problem.dimension()) {
    const StateOf<F> start = Method::start(family_, start_as<typename F::Point>(request.start));
    paths_.reserve(request.samplers.size());
    for (Sampler& sampler : request.samplers) paths_.push_back({start, std::move(sampler)});
  }

  [[nodiscard]] std::size_t size() const override { return paths_.size(); }

  void advance(std::uint64_t steps) override {
    for (std::size_t first = 0; first < size(); first += kPathsAtOnce) {
      const auto group = std::span(paths_).subspan(first, std::min(kPathsAtOnce, size() - first));
      run_for(family_, [this, group, steps] { advance_together(group, steps); });
    }
  }

  [[nodiscard]] Vector<double> x(std::size_t path) const override {
    Vector<double> result(dimension_);
    for (Index j = 0; j < dimension_; ++j) result[j] = paths_.at(path).state.x[j];
    return result;
  }

 private:
  struct Path {
    StateOf<F> state;
    Sampler sampler;
  };

  void advance_together(std::span<Path> group, std::uint64_t steps) {
    for (std::uint64_t k = 0; k < steps; ++k) {
      for (Path& path : group) Method::step(family_, path.state, path.sampler.next());
    }
  }

  F family_;
  Index dimension_;
  std::vector<Path> paths_;
};

template <class Method>
std::unique_ptr<ManyPaths> packed_paths(PathsRequest& request) {
#if defined(__x86_64__)
  if (request.instructions == Instructions::fastest && has_avx2()) {
    return std::make_unique<PathsOf<Method, PackedFamily<FourLanes, kPackedSize>>>(request);
  }
#endif
  return std::make_unique<PathsOf<Method, PackedFamily<TwoLanes, kPackedSize>>>(request);
}

template <class Method>
std::unique_ptr<ManyPaths> paths_of(PathsRequest& request) {
  if (request.problem.dimension() <= kPackedSize && request.problem.is_affine()) {
    return packed_paths<Method>(request);
  }
  return std::make_unique<PathsOf<Method, FiniteSumFamily<double>>>(request);
}

void require_fitting_start(const PathsRequest& request, const MethodShape& shape) {
  const auto fits = [&](const Vector<double>& x) {
    return x.size() == request.problem.dimension();
  };
  const auto all_fit = [&](const std::vector<Vector<double>>& rows) {
    const std::size_t wanted = shape.points(request.problem.size());
    return (rows.empty() || wanted == 0 || rows.size() == wanted) &&
           std::ranges::all_of(rows, fits);
  };
  if (!fits(request.start.x0) || !all_fit(request.start.w0) || !all_fit(request.start.a0)) {
    throw InputError("the start does not have the shape that the problem and the method need");
  }
}

}  // namespace

std::vector<double> ManyPaths::squared_distances(const Vector<double>& target) const {
  std::vector<double> distances;
  distances.reserve(size());
  for (std::size_t path = 0; path < size(); ++path) {
    const Vector<double> error = x(path) - target;
    double sum = 0;
    for (const double coordinate : error) sum += coordinate * coordinate;
    distances.push_back(sum);
  }
  return distances;
}

std::unique_ptr<ManyPaths> start_paths(PathsRequest request) {
  const Scheme& scheme = scheme_named(request.method);
  require_fitting_start(request, scheme.shape());
  std::unique_ptr<ManyPaths> paths;
  visit_template(scheme, [&]<class Method>(Method) { paths = paths_of<Method>(request); });
  if (!paths) throw InputError(scheme.name + " has no kernel for many paths at once");
  return paths;
}

std::string_view fastest_instructions() { return has_avx2() ? "AVX2" : "portable"; }

}  // namespace proxcheck
