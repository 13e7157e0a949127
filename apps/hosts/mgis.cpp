// MFront's generic interface: Kelvin's notation, a row-major matrix, and total strains. MGIS learns
// all about a behaviour from symbols that begin with its name, such as clayplane_cam_clay.
#include "apps/hosts/mgis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "apps/hosts/export.hpp"
#include "apps/hosts/host_material.hpp"
#include "apps/hosts/statev.hpp"
#include "integration/kernels/registry.hpp"

namespace clayplane::hosts {
namespace {

constexpr std::size_t message_room = 512;
constexpr double time_step_after_failure = 0.25;
constexpr double with_speed_of_sound = 100;
constexpr std::size_t most_properties = 64;

constexpr std::size_t most_variables(std::size_t planes) {
  constexpr std::size_t most_before_planes = 128;
  constexpr std::size_t most_for_a_plane = 4;
  return most_before_planes + most_for_a_plane * planes;
}

/// A list of names as MGIS reads it, in symbols of the library.
struct NameSymbols {
  unsigned short& count;
  std::span<const char*> names;

  /// `texts` must outlive the symbols' use.
  template <class Entry>
  void publish(const std::vector<Entry>& texts) const {
    count = static_cast<unsigned short>(std::min(texts.size(), names.size()));
    for (std::size_t i = 0; i < count; ++i) names[i] = texts[i].name.c_str();
  }
};

/// Nothing if no matrix is wanted. The secant stiffness of plasticity is the elastic one.
std::optional<Tangent> kind_of(double request) {
  if (std::abs(request) < 0.5) return std::nullopt;
  if (request < 2.5) return Tangent::elastic;
  return request < 3.5 ? Tangent::continuum : Tangent::consistent;
}

class Behaviour {
 public:
  /// Runs when the library is loaded, since MGIS reads the names before it calls anything.
  Behaviour(std::string_view model, std::size_t planes, NameSymbols properties,
            NameSymbols variables)
      : model_(find_model(model)),
        planes_(planes),
        properties_(props_entries(Interface::mgis, model_)),
        variables_(statev_entries(model_, planes)) {
    properties.publish(properties_);
    variables.publish(variables_);
    variable_count_ = variables.count;
  }

  int integrate(MgisData& data, std::size_t components) const {
    Caller caller{"MGIS"};
    if (data.error_message != nullptr) caller.message = {data.error_message, message_room};
    const Outcome outcome = guarded_call(caller, [&] { return update(data, components, caller); });
    if (outcome == Outcome::done) return 1;
    if (data.time_step_factor != nullptr) *data.time_step_factor = time_step_after_failure;
    return -1;
  }

 private:
  Status update(MgisData& data, std::size_t components, const Caller& caller) const {
    const HostMaterial& material = HostMaterial::select(
        Interface::mgis, model_, {data.end.material_properties, properties_.size()}, caller);
    if (material.statev_size() > variable_count_) {
      throw InputError("orientations",
                       fmt::format("this behaviour has room for {} planes; that whose name ends in "
                                   "_{} has the most",
                                   planes_, mgis_most_planes));
    }
    const Conventions conventions{.count = components,
                                  .stress_unit = material.props().stress_unit,
                                  .kelvin = true,
                                  .row_major = true};
    const bool wants_sound = data.stiffness[0] > with_speed_of_sound / 2;
    const double request = data.stiffness[0] - (wants_sound ? with_speed_of_sound : 0);
    Vector6 strain{};
    HostResults results{.kind = kind_of(request), .tangent = data.stiffness};
    if (request > -0.5) {
      for (std::size_t i = 0; i < components; ++i) {
        strain[i] = data.end.strain[i] - data.start.strain[i];
      }
      results.stress = data.end.stress;
      results.statev = data.end.state_variables;
    }
    const HostPoint point{
        data.start.stress, {data.start.state_variables, variable_count_}, strain.data()};
    if (is_untouched(point, components)) return keep_untouched(conventions, point, results);
    if (wants_sound) put_speed_of_sound(material, conventions, point, data, caller);
    return material.update(conventions, point, results, caller);
  }

  /// OpenGeoSys asks a blank point for its stiffness in every step of a coupled analysis, to find
  /// the compressibility of the grains. Clay without stress has none to give.
  static bool is_untouched(const HostPoint& point, std::size_t components) {
    return point.statev[statev::version] == 0 && vanishes(point.stress, components) &&
           vanishes(point.strain_increment, components);
  }

  static Status keep_untouched(const Conventions& conventions, const HostPoint& point,
                               const HostResults& results) {
    if (results.kind) put_stand_in_stiffness(conventions, results.tangent);
    if (results.stress != nullptr) {
      std::fill_n(results.stress, conventions.count, 0.0);
      std::ranges::copy(point.statev, results.statev);
    }
    return Status::ok;
  }

  /// That of the fastest elastic wave along an axis, at the start of the increment.
  static void put_speed_of_sound(const HostMaterial& material, const Conventions& conventions,
                                 HostPoint point, MgisData& data, const Caller& caller) {
    const Vector6 at_rest{};
    point.strain_increment = at_rest.data();
    Matrix6 d{};
    material.update(conventions, point, {.kind = Tangent::elastic, .tangent = d.data()}, caller);
    const std::size_t step = conventions.count + 1;
    *data.speed_of_sound =
        std::sqrt(std::max({d[0], d[step], d[2 * step]}) / *data.start.mass_density);
  }

  const ModelDescription& model_;
  std::size_t planes_;
  std::vector<PropsEntry> properties_;
  std::vector<VariableInfo> variables_;
  std::size_t variable_count_ = 0;
};

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parts of names
#define CLAYPLANE_SYMBOL(type, name, ...) \
  CLAYPLANE_EXPORT type name;             \
  type name = __VA_ARGS__;

#define CLAYPLANE_HYPOTHESIS(b, hypothesis, components)   \
  CLAYPLANE_EXPORT int b##_##hypothesis(MgisData* data) { \
    return b##_behaviour.integrate(*data, components);    \
  }

// A type of 0 is a scalar, and of 1 a symmetric tensor. A list that is empty needs only its count.
#define CLAYPLANE_BEHAVIOUR(b, model, planes)                                                      \
  CLAYPLANE_SYMBOL(unsigned short, b##_api_version, 1)                                             \
  CLAYPLANE_SYMBOL(unsigned short, b##_mfront_mkt, 1) /* a behaviour */                            \
  CLAYPLANE_SYMBOL(const char*, b##_mfront_ept, #b)                                                \
  CLAYPLANE_SYMBOL(const char*, b##_mfront_interface, "Generic")                                   \
  CLAYPLANE_SYMBOL(const char*, b##_src, "clayplane")                                              \
  CLAYPLANE_SYMBOL(unsigned short, b##_BehaviourType, 1)      /* from strain to stress */          \
  CLAYPLANE_SYMBOL(unsigned short, b##_BehaviourKinematic, 1) /* small strain */                   \
  CLAYPLANE_SYMBOL(unsigned short, b##_SymmetryType, 0)       /* in the host's own axes */         \
  CLAYPLANE_SYMBOL(unsigned short, b##_ElasticSymmetryType, 0)                                     \
  CLAYPLANE_SYMBOL(unsigned short, b##_requiresStiffnessTensor, 0)                                 \
  CLAYPLANE_SYMBOL(unsigned short, b##_requiresThermalExpansionCoefficientTensor, 0)               \
  CLAYPLANE_SYMBOL(unsigned short, b##_ComputesInternalEnergy, 0)                                  \
  CLAYPLANE_SYMBOL(unsigned short, b##_ComputesDissipatedEnergy, 0)                                \
  CLAYPLANE_SYMBOL(unsigned short, b##_nModellingHypotheses, 4)                                    \
  CLAYPLANE_SYMBOL(Names<4>, b##_ModellingHypotheses,                                              \
                   {"Tridimensional", "PlaneStrain", "GeneralisedPlaneStrain", "Axisymmetrical"})  \
  CLAYPLANE_SYMBOL(unsigned short, b##_nGradients, 1)                                              \
  CLAYPLANE_SYMBOL(const char*, b##_Gradients, "Strain")                                           \
  CLAYPLANE_SYMBOL(int, b##_GradientsTypes, 1)                                                     \
  CLAYPLANE_SYMBOL(unsigned short, b##_nThermodynamicForces, 1)                                    \
  CLAYPLANE_SYMBOL(const char*, b##_ThermodynamicForces, "Stress")                                 \
  CLAYPLANE_SYMBOL(int, b##_ThermodynamicForcesTypes, 1)                                           \
  CLAYPLANE_SYMBOL(unsigned short, b##_nTangentOperatorBlocks, 2)                                  \
  CLAYPLANE_SYMBOL(Names<2>, b##_TangentOperatorBlocks, {"Stress", "Strain"})                      \
  CLAYPLANE_SYMBOL(unsigned short, b##_nMaterialProperties, 0)                                     \
  CLAYPLANE_SYMBOL(Names<most_properties>, b##_MaterialProperties, {})                             \
  CLAYPLANE_SYMBOL(unsigned short, b##_nInternalStateVariables, 0)                                 \
  CLAYPLANE_SYMBOL(Names<most_variables(planes)>, b##_InternalStateVariables, {})                  \
  CLAYPLANE_SYMBOL(Types<most_variables(planes)>, b##_InternalStateVariablesTypes, {})             \
  CLAYPLANE_SYMBOL(unsigned short, b##_TemperatureRemovedFromExternalStateVariables, 1)            \
  CLAYPLANE_SYMBOL(unsigned short, b##_nExternalStateVariables, 0)                                 \
  CLAYPLANE_SYMBOL(unsigned short, b##_nParameters, 0)                                             \
  CLAYPLANE_SYMBOL(int, b##_ParametersTypes, 0)                                                    \
  CLAYPLANE_SYMBOL(unsigned short, b##_nInitializeFunctions, 0)                                    \
  CLAYPLANE_SYMBOL(unsigned short, b##_nPostProcessings, 0)                                        \
  static const Behaviour b##_behaviour(#model, planes,                                             \
                                       {b##_nMaterialProperties, b##_MaterialProperties},          \
                                       {b##_nInternalStateVariables, b##_InternalStateVariables}); \
  CLAYPLANE_HYPOTHESIS(b, Tridimensional, 6)                                                       \
  CLAYPLANE_HYPOTHESIS(b, PlaneStrain, 4)                                                          \
  CLAYPLANE_HYPOTHESIS(b, GeneralisedPlaneStrain, 4)                                               \
  CLAYPLANE_HYPOTHESIS(b, Axisymmetrical, 4)
// NOLINTEND(bugprone-macro-parentheses)

template <std::size_t count>
using Names = const char* [count];
template <std::size_t count>
using Types = int[count];

#define CLAYPLANE_REGISTER(model) CLAYPLANE_BEHAVIOUR(clayplane_##model, model, mgis_usual_planes)
#include "integration/kernels/models.def"
#undef CLAYPLANE_REGISTER
CLAYPLANE_BEHAVIOUR(clayplane_multiplane_1024, multiplane, mgis_most_planes)

}  // namespace clayplane::hosts
