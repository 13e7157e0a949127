#include "calibration/search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <random>

namespace clayplane::calibration {
namespace {

constexpr std::size_t samples_per_unknown = 16;
constexpr std::size_t descents = 8;
constexpr std::size_t steps_per_round = 5;
constexpr std::size_t most_polishing_steps = 60;
/// Half the width of the part of the box that is sampled about a direct estimate.
constexpr double estimate_reach = 0.08;

/// The objective with its points spread over the threads.
Objective threaded(const Objective& objective, const Search& search, const Scheduler& scheduler) {
  return [&](std::span<const Point> points) {
    std::vector<Residuals> all(points.size());
    const std::size_t tasks = (points.size() + search.grain - 1) / search.grain;
    scheduler.for_each(tasks, [&](std::size_t task, std::size_t) {
      const std::size_t from = task * search.grain;
      std::vector<Residuals> some =
          objective(points.subspan(from, std::min(search.grain, points.size() - from)));
      std::move(some.begin(), some.end(), all.data() + from);
    });
    return all;
  };
}

/// The standard fixes the generator's sequence, but not that of its distributions or of shuffle().
std::vector<Point> latin_hypercube(std::size_t count, std::size_t size) {
  std::mt19937 random(1);
  std::vector<Point> points(count, Point(size));
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      points[i][j] = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
      std::swap(points[i][j], points[random() % (i + 1)][j]);
    }
  }
  return points;
}

/// The estimates, the start, and samples of which every other one keeps near the estimates.
std::vector<Point> candidates(const Search& search) {
  const std::size_t size = search.start.size();
  std::vector<Point> points = latin_hypercube(samples_per_unknown * size * search.effort, size);
  Point estimated = search.start;
  for (std::size_t j = 0; j < search.estimate.size(); ++j) {
    if (std::isnan(search.estimate[j])) continue;
    estimated[j] = search.estimate[j];
    for (std::size_t i = 0; i < points.size(); i += 2) {
      points[i][j] = std::clamp(estimated[j] + estimate_reach * (2 * points[i][j] - 1), 0.0, 1.0);
    }
  }
  points.insert(points.begin(), {estimated, search.start});
  return points;
}

double distance(const Point& a, const Point& b) {
  double largest = 0;
  for (std::size_t j = 0; j < a.size(); ++j) largest = std::max(largest, std::abs(a[j] - b[j]));
  return largest;
}

/// The estimates, then the best candidates that are not neighbours.
std::vector<Point> starting_points(const Search& search, const Scheduler& scheduler) {
  const std::vector<Point> points = candidates(search);
  std::vector<std::pair<double, std::size_t>> ranking;
  for (const Residuals& residuals : threaded(search.rough, search, scheduler)(points)) {
    ranking.emplace_back(residuals.norm(), ranking.size());
  }
  std::sort(ranking.begin(), ranking.end());
  std::vector<Point> starts{points[0]};
  for (const auto& entry : ranking) {
    const Point& point = points[entry.second];
    const auto near = [&](const Point& other) { return distance(point, other) < 0.05; };
    if (std::none_of(starts.begin(), starts.end(), near)) starts.push_back(point);
    if (starts.size() == descents * search.effort) break;
  }
  return starts;
}

/// After each round the worse half drops out, as does any descent that has met a better one.
Point race(const std::vector<Point>& starts, const Search& search, const Scheduler& scheduler) {
  std::vector<std::optional<Descent>> field(starts.size());
  scheduler.for_each(field.size(), [&](std::size_t i, std::size_t) {
    field[i].emplace(search.rough, starts[i], search.rough_differences, 1e-3);
  });
  for (std::size_t places = field.size() / 2; field.size() > 1; places /= 2) {
    for (std::size_t step = 0; step < steps_per_round; ++step) {
      scheduler.for_each(field.size(), [&](std::size_t i, std::size_t) { field[i]->step(); });
    }
    std::stable_sort(field.begin(), field.end(),
                     [](const auto& a, const auto& b) { return a->norm() < b->norm(); });
    std::vector<std::optional<Descent>> kept;
    for (std::optional<Descent>& descent : field) {
      const auto met = [&](const auto& other) {
        return distance(descent->point(), other->point()) < 0.02;
      };
      if (kept.size() < std::max<std::size_t>(places, 1) &&
          std::none_of(kept.begin(), kept.end(), met)) {
        kept.push_back(std::move(descent));
      }
    }
    field = std::move(kept);
  }
  return field[0]->point();  // NOLINT(bugprone-unchecked-optional-access): all were started
}

/// A coordinate that makes no difference goes back to its start, and does not stay at whatever the
/// samples happened to give it.
Point without_idle_moves(Point point, const Point& start, const Objective& objective) {
  double norm = objective({&point, 1})[0].norm();
  for (std::size_t j = 0; j < point.size(); ++j) {
    Point back = point;
    back[j] = start[j];
    const double other = objective({&back, 1})[0].norm();
    if (other > norm * (1 + 1e-4) + 1e-7) continue;
    point = std::move(back);
    norm = other;
  }
  return point;
}

}  // namespace

Minimum minimise(const Search& search, const Scheduler& scheduler) {
  const Point best = race(starting_points(search, scheduler), search, scheduler);
  const Objective fine = threaded(search.fine, search, scheduler);
  Descent polish(fine, without_idle_moves(best, search.start, fine), search.fine_differences, 1e-5);
  for (std::size_t step = 0; step < most_polishing_steps && !polish.ended(); ++step) polish.step();
  const Point point = polish.point();
  return {point, spread_at(fine, point, search.fine_differences, search.series), polish.ended()};
}

}  // namespace clayplane::calibration
