// MFront's generic interface: Kelvin's notation, a row-major matrix, and total strains. MGIS learns
// all about a behaviour from symbols that begin with its name, such as clayplane_cam_clay.
#include "apps/hosts/mgis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <list>
#include <stdexcept>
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

/// MGIS's numbers for the types of variables.
enum MgisType : int { scalar = 0, symmetric_tensor = 1, full_tensor = 3 };
constexpr std::size_t plane_tensor_size = 5;
constexpr std::size_t solid_tensor_size = 9;

constexpr std::size_t most_variables(std::size_t planes) {
  return statev::first_state + most_continuum_slots + planes;
}

/// A list as MGIS reads it, from symbols of the library.
class SymbolList {
 public:
  SymbolList(unsigned short& count, std::span<const char*> names, std::span<int> types = {})
      : count_(count), names_(names), types_(types) {}

  void add(std::string name, MgisType type = scalar) {
    if (count_ == names_.size()) throw std::length_error("no room for the symbol " + name);
    if (!types_.empty()) types_[count_] = type;
    names_[count_++] = texts_.emplace_back(std::move(name)).c_str();
  }

 private:
  unsigned short& count_;
  std::span<const char*> names_;
  std::span<int> types_;
  std::list<std::string> texts_;
};

/// In every iteration OpenGeoSys spends a time on each point that grows with the square of the
/// number of variables, and it knows no arrays. So the history of a model with planes is cut into
/// the largest pieces that it does know, which have the size of a tensor and no other meaning.
void list_variables(const ModelDescription& model, const std::vector<VariableInfo>& entries,
                    std::size_t tensor_size, SymbolList& list) {
  const std::size_t named =
      model.plane_state.empty() ? entries.size() : statev::first_state + common_slots;
  for (std::size_t i = 0; i < named; ++i) list.add(entries[i].name);
  for (std::size_t piece = 0; named + piece * tensor_size < entries.size(); ++piece) {
    list.add(fmt::format("history_{}", piece + 1), full_tensor);
  }
}

/// Nothing if no matrix is wanted. The secant stiffness of plasticity is the elastic one.
std::optional<Tangent> kind_of(double request) {
  if (std::abs(request) < 0.5) return std::nullopt;
  if (request < 2.5) return Tangent::elastic;
  return request < 3.5 ? Tangent::continuum : Tangent::consistent;
}

class Behaviour {
 public:
  /// Runs when the library is loaded, since MGIS reads the names before it calls anything.
  Behaviour(std::string_view model, std::size_t planes, SymbolList properties,
            SymbolList plane_variables, SymbolList solid_variables)
      : model_(find_model(model)),
        planes_(planes),
        properties_(std::move(properties)),
        plane_variables_(std::move(plane_variables)),
        solid_variables_(std::move(solid_variables)) {
    for (const PropsEntry& entry : props_entries(Interface::mgis, model_)) {
      properties_.add(entry.name);
      ++property_count_;
    }
    const std::vector<VariableInfo> entries = statev_entries(model_, planes);
    list_variables(model_, entries, plane_tensor_size, plane_variables_);
    list_variables(model_, entries, solid_tensor_size, solid_variables_);
    statev_size_ = entries.size();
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
        Interface::mgis, model_, {data.end.material_properties, property_count_}, caller);
    if (material.statev_size() > statev_size_) {
      throw InputError("orientations",
                       fmt::format("this behaviour has room for {} planes; that whose name ends in "
                                   "_{} has the most",
                                   planes_, mgis_planes.back()));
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
        data.start.stress, {data.start.state_variables, statev_size_}, strain.data()};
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
  SymbolList properties_;
  SymbolList plane_variables_;
  SymbolList solid_variables_;
  std::size_t property_count_ = 0;
  std::size_t statev_size_ = 0;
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

#define CLAYPLANE_VARIABLES(b, planes)                                            \
  CLAYPLANE_SYMBOL(unsigned short, b##_nInternalStateVariables, 0)                \
  CLAYPLANE_SYMBOL(Names<most_variables(planes)>, b##_InternalStateVariables, {}) \
  CLAYPLANE_SYMBOL(Types<most_variables(planes)>, b##_InternalStateVariablesTypes, {})

#define CLAYPLANE_VARIABLES_OF(b)                                     \
  SymbolList(b##_nInternalStateVariables, b##_InternalStateVariables, \
             b##_InternalStateVariablesTypes)

// A list that is empty needs only its count. MGIS looks for a hypothesis's own list first.
#define CLAYPLANE_BEHAVIOUR(b, model, planes)                                                     \
  CLAYPLANE_SYMBOL(unsigned short, b##_api_version, 1)                                            \
  CLAYPLANE_SYMBOL(unsigned short, b##_mfront_mkt, 1) /* a behaviour */                           \
  CLAYPLANE_SYMBOL(const char*, b##_mfront_ept, #b)                                               \
  CLAYPLANE_SYMBOL(const char*, b##_mfront_interface, "Generic")                                  \
  CLAYPLANE_SYMBOL(const char*, b##_src, "clayplane")                                             \
  CLAYPLANE_SYMBOL(unsigned short, b##_BehaviourType, 1)      /* from strain to stress */         \
  CLAYPLANE_SYMBOL(unsigned short, b##_BehaviourKinematic, 1) /* small strain */                  \
  CLAYPLANE_SYMBOL(unsigned short, b##_SymmetryType, 0)       /* in the host's own axes */        \
  CLAYPLANE_SYMBOL(unsigned short, b##_ElasticSymmetryType, 0)                                    \
  CLAYPLANE_SYMBOL(unsigned short, b##_requiresStiffnessTensor, 0)                                \
  CLAYPLANE_SYMBOL(unsigned short, b##_requiresThermalExpansionCoefficientTensor, 0)              \
  CLAYPLANE_SYMBOL(unsigned short, b##_ComputesInternalEnergy, 0)                                 \
  CLAYPLANE_SYMBOL(unsigned short, b##_ComputesDissipatedEnergy, 0)                               \
  CLAYPLANE_SYMBOL(unsigned short, b##_nModellingHypotheses, 4)                                   \
  CLAYPLANE_SYMBOL(Names<4>, b##_ModellingHypotheses,                                             \
                   {"Tridimensional", "PlaneStrain", "GeneralisedPlaneStrain", "Axisymmetrical"}) \
  CLAYPLANE_SYMBOL(unsigned short, b##_nGradients, 1)                                             \
  CLAYPLANE_SYMBOL(const char*, b##_Gradients, "Strain")                                          \
  CLAYPLANE_SYMBOL(int, b##_GradientsTypes, symmetric_tensor)                                     \
  CLAYPLANE_SYMBOL(unsigned short, b##_nThermodynamicForces, 1)                                   \
  CLAYPLANE_SYMBOL(const char*, b##_ThermodynamicForces, "Stress")                                \
  CLAYPLANE_SYMBOL(int, b##_ThermodynamicForcesTypes, symmetric_tensor)                           \
  CLAYPLANE_SYMBOL(unsigned short, b##_nTangentOperatorBlocks, 2)                                 \
  CLAYPLANE_SYMBOL(Names<2>, b##_TangentOperatorBlocks, {"Stress", "Strain"})                     \
  CLAYPLANE_SYMBOL(unsigned short, b##_nMaterialProperties, 0)                                    \
  CLAYPLANE_SYMBOL(Names<most_properties>, b##_MaterialProperties, {})                            \
  CLAYPLANE_VARIABLES(b, planes)                                                                  \
  CLAYPLANE_VARIABLES(b##_Tridimensional, planes)                                                 \
  CLAYPLANE_SYMBOL(unsigned short, b##_TemperatureRemovedFromExternalStateVariables, 1)           \
  CLAYPLANE_SYMBOL(unsigned short, b##_nExternalStateVariables, 0)                                \
  CLAYPLANE_SYMBOL(unsigned short, b##_nParameters, 0)                                            \
  CLAYPLANE_SYMBOL(int, b##_ParametersTypes, 0)                                                   \
  CLAYPLANE_SYMBOL(unsigned short, b##_nInitializeFunctions, 0)                                   \
  CLAYPLANE_SYMBOL(unsigned short, b##_nPostProcessings, 0)                                       \
  static const Behaviour b##_behaviour(                                                           \
      #model, planes, {b##_nMaterialProperties, b##_MaterialProperties},                          \
      CLAYPLANE_VARIABLES_OF(b), CLAYPLANE_VARIABLES_OF(b##_Tridimensional));                     \
  CLAYPLANE_HYPOTHESIS(b, Tridimensional, 6)                                                      \
  CLAYPLANE_HYPOTHESIS(b, PlaneStrain, 4)                                                         \
  CLAYPLANE_HYPOTHESIS(b, GeneralisedPlaneStrain, 4)                                              \
  CLAYPLANE_HYPOTHESIS(b, Axisymmetrical, 4)
// NOLINTEND(bugprone-macro-parentheses)

template <std::size_t count>
using Names = const char* [count];
template <std::size_t count>
using Types = int[count];

#define CLAYPLANE_REGISTER(model) CLAYPLANE_BEHAVIOUR(clayplane_##model, model, mgis_usual_planes)
#include "integration/kernels/models.def"
#undef CLAYPLANE_REGISTER
CLAYPLANE_BEHAVIOUR(clayplane_multiplane_64, multiplane, mgis_planes.front())
CLAYPLANE_BEHAVIOUR(clayplane_multiplane_1024, multiplane, mgis_planes.back())

}  // namespace clayplane::hosts
