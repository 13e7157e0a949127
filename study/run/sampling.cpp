#include "study/run/sampling.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

namespace clayplane {
namespace {

constexpr std::uint64_t golden_step = 0x9e3779b97f4a7c15;
constexpr double smallest_probability = 0x1p-53;

/// The output function of SplitMix64 (Steele, Lea and Flood 2014).
constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

double inside_unit(double x) {
  return std::clamp(x, smallest_probability, 1 - smallest_probability);
}

double normal_probability(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }

/// A ratio of polynomials, each with its constant term first.
struct Rational {
  std::array<double, 8> above;
  std::array<double, 8> below;

  double operator()(double x) const {
    double top = 0;
    double bottom = 0;
    for (std::size_t i = above.size(); i-- > 0;) {
      top = top * x + above[i];
      bottom = bottom * x + below[i];
    }
    return top / bottom;
  }
};

// The coefficients of Wichura (1988), algorithm AS 241, good to about 1e-16.
constexpr Rational middle{
    {3.3871328727963666080, 1.3314166789178437745e2, 1.9715909503065514427e3,
     1.3731693765509461125e4, 4.5921953931549871457e4, 6.7265770927008700853e4,
     3.3430575583588128105e4, 2.5090809287301226727e3},
    {1, 4.2313330701600911252e1, 6.8718700749205790830e2, 5.3941960214247511077e3,
     2.1213794301586595867e4, 3.9307895800092710610e4, 2.8729085735721942674e4,
     5.2264952788528545610e3}};
constexpr Rational near_tail{
    {1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550, 3.64784832476320460504,
     1.27045825245236838258, 2.41780725177450611770e-1, 2.27238449892691845833e-2,
     7.74545014278341407640e-4},
    {1, 2.05319162663775882187, 1.67638483018380384940, 6.89767334985100004550e-1,
     1.48103976427480074590e-1, 1.51986665636164571966e-2, 5.47593808499534494600e-4,
     1.05075007164441684324e-9}};
constexpr Rational far_tail{
    {6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580,
     2.96560571828504891230e-1, 2.65321895265761230930e-2, 1.24266094738807843860e-3,
     2.71155556874348757815e-5, 2.01033439929228813265e-7},
    {1, 5.99832206555887937690e-1, 1.36929880922735805310e-1, 1.48753612908506148525e-2,
     7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7,
     2.04426310338993978564e-15}};

}  // namespace

double inverse_normal(double probability) {
  const double offset = probability - 0.5;
  if (std::abs(offset) <= 0.425) return offset * middle(0.180625 - offset * offset);
  const double r = std::sqrt(-std::log(std::min(probability, 1 - probability)));
  return std::copysign(r <= 5 ? near_tail(r - 1.6) : far_tail(r - 5), offset);
}

std::function<double(double)> quantile_function(const Draws& draws) {
  const bool log = draws.distribution == Draws::Distribution::lognormal;
  const double low = log ? std::max(draws.min, 0.0) : draws.min;
  const double high = draws.max;
  if (draws.distribution == Draws::Distribution::uniform) {
    return [=](double p) { return std::clamp(low + (high - low) * p, low, high); };
  }
  const double log_variance = log ? std::log1p(draws.sd / draws.mean * (draws.sd / draws.mean)) : 0;
  const double centre = log ? std::log(draws.mean) - log_variance / 2 : draws.mean;
  const double spread = log ? std::sqrt(log_variance) : draws.sd;
  const auto under = [&](double x) {
    return normal_probability(((log ? std::log(x) : x) - centre) / spread);
  };
  const double below = under(low);
  const double within = under(high) - below;
  if (!(within > 1e-6))
    throw InputError("min", "next to none of the distribution lies between min and max");
  return [=](double p) {
    const double x = centre + spread * inverse_normal(inside_unit(below + within * p));
    return std::clamp(log ? std::exp(x) : x, low, high);
  };
}

Case with_samples(Case study) {
  for (VariedKey& varied : study.variation.keys) {
    if (!varied.draws) continue;
    const Node entry{.path = varied.key.name, .place = varied.key.place};
    varied.quantile =
        entry.locate([&, &draws = *varied.draws] { return quantile_function(draws); });
    varied.values = [sampler = Sampler(*varied.draws, varied.key.name, varied.count),
                     quantile = varied.quantile,
                     place = entry.place](std::size_t index, Node& scratch) {
      return as_number(scratch, quantile(sampler.probability(index)), place);
    };
  }
  return study;
}

Sampler::Sampler(const Draws& draws, std::string_view name, std::size_t count)
    : latin_hypercube_(draws.latin_hypercube),
      key_(mix(draws.seed + golden_step)),
      count_(count),
      half_bits_(std::max(3, (static_cast<int>(std::bit_width(count_ - 1)) + 1) / 2)) {
  for (const char c : name) key_ = mix(key_ + golden_step + static_cast<unsigned char>(c));
}

double Sampler::probability(std::size_t draw) const {
  const std::uint64_t bits = mix(key_ + golden_step * (draw + 1));
  const double fraction = (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52;
  if (!latin_hypercube_) return fraction;
  return inside_unit((static_cast<double>(shuffled(draw)) + fraction) /
                     static_cast<double>(count_));
}

/// A Feistel network permutes the numbers under a power of four. Applying it until the result is
/// under the count permutes those (Black and Rogaway 2002).
std::uint64_t Sampler::shuffled(std::uint64_t index) const {
  const std::uint64_t mask = (std::uint64_t{1} << half_bits_) - 1;
  do {
    std::uint64_t left = index >> half_bits_;
    std::uint64_t right = index & mask;
    for (std::uint64_t round = 0; round < 6; ++round) {
      left ^= mix(~key_ + golden_step * (8 * right + round)) & mask;
      std::swap(left, right);
    }
    index = left << half_bits_ | right;
  } while (index >= count_);
  return index;
}

}  // namespace clayplane
