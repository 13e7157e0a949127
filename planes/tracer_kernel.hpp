// The tracer's kernel: the contact law without its derivatives, with a plane in each lane.
#pragma once

#include "planes/kernel/contact.hpp"
#include "planes/kernel/local_damage.hpp"
#include "planes/kernel/spread_damage.hpp"
#include "planes/sweep.hpp"

namespace clayplane::tracing {

/// An axisymmetric stress on rings, whose shear lies along the meridian.
template <class T>
struct OnRing {
  static constexpr std::size_t components = 1;
  PlaneStress<T> stress;
  T shear[components];

  CLAYPLANE_INLINE OnRing(const Tensor<double>& s, double axial, double radial, const T* n) {
    stress = ring_stress(s[0] * axial, s[1] * radial, n[0], n[1]);
    shear[0] = stress.shear;
    stress.shear = abs(shear[0]) + least_shear;
  }
};

/// Any stress on any planes.
template <class T>
struct OnPlane {
  static constexpr std::size_t components = 3;
  PlaneStress<T> stress;
  T shear[components];

  CLAYPLANE_INLINE OnPlane(const Tensor<double>& s, double axial, double radial, const T* n) {
    const Traction<T> traction(s, axial, radial, n);
    for (std::size_t k = 0; k < components; ++k) shear[k] = traction.shear[k];
    stress = {traction.normal, sqrt(squared_shear(shear))};
  }
};

/// The law is a long chain of dependent operations. In short loops the CPU can overlap its turns.
template <class T, class On>
class Substep {
 public:
  CLAYPLANE_INLINE Substep(const Sweep& sweep, double most_slip, double* strains)
      : law_(*sweep.law),
        load_(*sweep.load),
        planes_(*sweep.planes),
        states_(sweep.to),
        strains_(strains),
        most_slip_(most_slip) {}

  CLAYPLANE_INLINE void run(std::size_t begin, std::size_t end) {
    for (first_ = begin; first_ < end; first_ += count_) {
      count_ = end - first_ < batch ? end - first_ : batch;
      stretch();
      if (load_.slip_law == SlipLaw::unbonded) slip<SlipLaw::unbonded>();
      if (load_.slip_law == SlipLaw::spread) slip<SlipLaw::spread>();
      if (load_.slip_law == SlipLaw::local) slip<SlipLaw::local>();
      flow();
    }
  }

 private:
  static constexpr std::size_t batch = 16 * lane_count<T>;

  /// What the first loops leave for the later ones.
  struct Planes {
    PlaneStress<T> start, middle, end;
    T direction[On::components];  ///< of slip
    T slip;
  };

  [[nodiscard]] CLAYPLANE_INLINE static T get(const double* from) { return load<T>(from); }
  CLAYPLANE_INLINE static void add(double* to, const T& more) { store(to, get(to) + more); }

  /// Elasticity and the cap.
  [[gnu::noinline]] void stretch() {
    const ContactLaw law = law_;
    const Tensor<double> from = load_.from;
    const Tensor<double> to = load_.to;
    const Tensor<double> middle = 0.5 * (from + to);
    const bool needs_middle = load_.slip_law == SlipLaw::spread;
    const PlaneArrays planes = planes_;
    const std::size_t stride = planes.padded;
    double* caps = states_ + 2 * stride;
    double* strains = strains_;
    Planes* out = passed_;
    for (std::size_t i = first_, last = i + count_; i < last; i += lane_count<T>, ++out) {
      const T n[3] = {get(planes.normal[0] + i), get(planes.normal[1] + i),
                      get(planes.normal[2] + i)};
      const On start(from, law.branch_axial, law.branch_radial, n);
      const On end(to, law.branch_axial, law.branch_radial, n);
      out->start = start.stress;
      out->end = end.stress;
      if (needs_middle) out->middle = On(middle, 1, 1, n).stress;

      const T compliance = ElasticCompliance<T>(law, start.stress.normal, end.stress.normal).mean;
      const T over_sum = reciprocal(start.stress.shear + end.stress.shear);
      CLAYPLANE_UNROLL
      for (std::size_t k = 0; k < On::components; ++k) {
        out->direction[k] = (start.shear[k] + end.shear[k]) * over_sum;
        add(strains + (1 + k) * stride + i,
            law.shear_compliance * compliance * (end.shear[k] - start.shear[k]));
      }
      T strain = compliance * (end.stress.normal - start.stress.normal);
      T cap = get(caps + i);
      T chi = get(caps + stride + i);
      T unused(0);
      close_cap(law, end.stress.normal, cap, chi, strain, unused);
      store(caps + i, cap);
      store(caps + stride + i, chi);
      add(strains + i, strain);
    }
  }

  template <SlipLaw slip_law>
  [[gnu::noinline]] void slip() {
    const ContactLaw law = law_;
    const PlaneLoad shared = load_;
    const SpreadDamage spread(law, shared);
    const T most(most_slip_);
    double* slips = states_;
    double* cohesions = states_ + planes_.padded;
    Planes* at = passed_;
    for (std::size_t i = first_, last = i + count_; i < last; i += lane_count<T>, ++at) {
      T total = get(slips + i);
      T cohesion = get(cohesions + i);
      T amount;
      if constexpr (slip_law == SlipLaw::local) {
        amount = local_slip(law, shared, at->end, total, cohesion).amount;
      } else if constexpr (slip_law == SlipLaw::spread) {
        amount = spread.slip(at->start, at->middle, at->end, total, cohesion).amount;
        total += amount;
      } else {
        const SlipHardening& hardening = shared.end;
        amount = hardening_slip(hardening, hardening.demand(at->end),
                                hardening.margin(at->end, T(0)), total)
                     .amount;
        total += amount;
      }
      at->slip = max(amount - max(abs(total) - most, T(0)), T(0));
      store(slips + i, max(min(total, most), -most));
      if constexpr (slip_law != SlipLaw::unbonded) store(cohesions + i, cohesion);
    }
  }

  /// The strains of slip.
  [[gnu::noinline]] void flow() {
    const ContactLaw law = law_;
    const PlaneLoad shared = load_;
    const std::size_t stride = planes_.padded;
    const double* slips = states_;
    double* strains = strains_;
    const Planes* at = passed_;
    for (std::size_t i = first_, last = i + count_; i < last; i += lane_count<T>, ++at) {
      const T amount = at->slip;
      add(strains + i, Dilatancy<T>(law, shared, amount, abs(get(slips + i))).ratio * amount);
      CLAYPLANE_UNROLL
      for (std::size_t k = 0; k < On::components; ++k) {
        add(strains + (1 + k) * stride + i, amount * at->direction[k]);
      }
    }
  }

  const ContactLaw& law_;
  const PlaneLoad& load_;
  const PlaneArrays& planes_;
  double* states_;
  double* strains_;
  double most_slip_;
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  Planes passed_[batch / lane_count<T>];
};

/// This is TraceKernel. It works in place, on Sweep::to.
template <class T>
void trace(const Sweep& sweep, double most_slip, double* strains) noexcept {
  if (sweep.planes->rings) {
    Substep<T, OnRing<T>>(sweep, most_slip, strains).run(sweep.begin, sweep.end);
  } else {
    Substep<T, OnPlane<T>>(sweep, most_slip, strains).run(sweep.begin, sweep.end);
  }
  leave_vector_code();
}

}  // namespace clayplane::tracing
