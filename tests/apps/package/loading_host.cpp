// Usage: loading_host LIBRARY
// Loads the library as a finite-element program does, and prints as CSV the stress that each model
// reaches through each interface. under_wine.sh compares Windows with Linux by it.
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOGDI
#include <windows.h>
#else
#include <dlfcn.h>
#endif
#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <stdexcept>

#include "apps/hosts/block.hpp"
#include "apps/hosts/mgis.hpp"
#include "apps/hosts/statev.hpp"
#include "apps/hosts/udsm.hpp"
#include "clayplane/clayplane.h"
#include "integration/kernels/registry.hpp"

namespace clayplane::hosts {
namespace {

// Tension positive. Each interface reads the shears in its own order.
constexpr Vector6 start{-66, -51, -57, 4, -2, 3};
constexpr Vector6 step{-10e-4, 2e-4, 3e-4, 4e-4, 5e-4, 6e-4};
constexpr int steps = 20;

const char* library = nullptr;

void require(bool good, const std::string& what) {
  if (!good) throw std::runtime_error(what + " failed");
}

template <class T>
T* symbol(const std::string& name) {
#ifdef _WIN32
  static const HMODULE handle = LoadLibraryA(library);
  auto* address = reinterpret_cast<void*>(GetProcAddress(handle, name.c_str()));
#else
  static void* const handle = dlopen(library, RTLD_NOW);
  void* address = dlsym(handle, name.c_str());
#endif
  require(handle != nullptr && address != nullptr, "finding " + name);
  return reinterpret_cast<T*>(address);
}
#define LOADED(name) symbol<decltype(name)>(#name)

struct Choice {
  std::string model;
  std::string preset;
  Settings settings;

  [[nodiscard]] MaterialBlock block(Interface host) const {
    return material_block(model, preset, settings, host);
  }
};

Vector6 through_umat(const Choice& choice) {
  const MaterialBlock block = choice.block(Interface::umat);
  Vector6 stress = start;
  std::vector<double> statev(block.state_variables);
  std::array<double, 36> ddsdde{};
  const int three = 3;
  const int six = 6;
  const auto nstatv = static_cast<int>(statev.size());
  const auto nprops = static_cast<int>(block.props.size());
  double pnewdt = 1;
  for (int i = 0; i < steps; ++i) {
    symbol<decltype(clayplane_umat_)>("UMAT")(
        stress.data(), statev.data(), ddsdde.data(), {}, {}, {}, {}, {}, {}, {}, {}, step.data(),
        {}, {}, {}, {}, {}, {}, {}, &three, &three, &six, &nstatv, block.props.data(), &nprops, {},
        {}, &pnewdt, {}, {}, {}, {}, {}, {}, {}, {}, {});
    require(pnewdt >= 1, "the UMAT");
  }
  return stress;
}

Vector6 through_udsm(const Choice& choice) {
  MaterialBlock block = choice.block(Interface::udsm);
  block.props.resize(most_udsm_props);
  const int model = model_number(*block.model);
  Vector6 sig0 = start;
  Vector6 sig{};
  std::vector<double> stvar0;
  std::vector<double> stvar;
  int nstat = 0;
  const auto perform = [&](int task) {
    const int no = 0;
    const int one = 1;
    const double zero = 0;
    std::array<double, 36> d{};
    double water[2]{};
    int answers[6]{};
    symbol<decltype(user_mod)>("User_Mod")(
        &task, &model, &no, &one, &one, &one, &one, &zero, &zero, &zero, &zero, &zero,
        block.props.data(), sig0.data(), &zero, stvar0.data(), step.data(), d.data(), &water[0],
        sig.data(), &water[1], stvar.data(), &answers[0], &nstat, &answers[1], &answers[2],
        &answers[3], &answers[4], &no, &no, &answers[5]);
    require(answers[5] == 0, "User_Mod");
  };
  perform(4);
  stvar0 = stvar = std::vector<double>(nstat);
  for (int i = 0; i < steps; ++i) {
    for (const int task : {1, 3, 2}) perform(task);
    sig0 = sig;
    stvar0 = stvar;
  }
  return sig;
}

Vector6 through_mgis(const Choice& choice) {
  const MaterialBlock block = choice.block(Interface::mgis);
  const std::string behaviour = mgis_behaviour(block);
  Vector6 stress = start;
  const Vector6 unstrained{};
  std::vector<double> variables(statev_entries(*block.model, mgis_planes.back()).size());
  for (int i = 0; i < steps; ++i) {
    Vector6 old_stress = stress;
    std::vector<double> old_variables = variables;
    std::array<double, 36> stiffness{4};
    double factor = 1;
    const double* props = block.props.data();
    MgisData data{.stiffness = stiffness.data(),
                  .time_step_factor = &factor,
                  .start = {unstrained.data(), old_stress.data(), {}, props, old_variables.data()},
                  .end = {step.data(), stress.data(), {}, props, variables.data()}};
    require(symbol<MgisBehaviour>(behaviour + "_Tridimensional")(&data) == 1, behaviour);
  }
  return stress;
}

Vector6 through_c(const Choice& choice) {
  std::vector<clayplane_setting> settings;
  settings.reserve(choice.settings.size());
  for (const auto& [name, value] : choice.settings) {
    settings.push_back({.name = name.c_str(), .number = std::get<double>(value)});
  }
  const auto create = [&](const char* model) {
    const char* preset = choice.preset.empty() ? nullptr : choice.preset.c_str();
    return LOADED(clayplane_create)(model, preset, settings.data(), settings.size(), 0, nullptr, 0);
  };
  require(create("unknown") == nullptr, "a refusal");  // an exception inside the library
  clayplane_material* material = create(choice.model.c_str());
  require(material != nullptr, "clayplane_create");

  clayplane_initial_state initial{};
  Vector6 strain{};
  std::ranges::transform(start, initial.stress, std::negate());
  std::ranges::transform(step, strain.begin(), std::negate());
  std::vector<double> state(LOADED(clayplane_state_size)(material));
  int status = LOADED(clayplane_start)(material, &initial, state.data(), nullptr, 0);
  for (int i = 0; i < steps && status == CLAYPLANE_OK; ++i) {
    status = LOADED(clayplane_update)(material, state.data(), strain.data(), state.data(), 0, {});
  }
  LOADED(clayplane_destroy)(material);
  require(status == CLAYPLANE_OK, "the C interface");
  return {-state[0], -state[1], -state[2], -state[3], -state[4], -state[5]};
}

std::vector<Choice> choices() {
  std::vector<Choice> all{
      {"cam_clay", "", {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"e0", 1.0}}},
      {"multiplane", "ariake", {{"cement", 9.0}}}};
  for (const ModelDescription* model : all_models()) {
    if (model->presets.empty()) continue;
    all.push_back({std::string(model->name), std::string(model->presets.front().name)});
  }
  return all;
}

}  // namespace
}  // namespace clayplane::hosts

int main(int argc, char** argv) try {
  using namespace clayplane::hosts;
  require(argc == 2, "naming a library");
  library = argv[1];
  fmt::print("model,interface,s1,s2,s3,s4,s5,s6\n");
  for (const Choice& choice : choices()) {
    for (const auto& [name, through] : {std::pair{"UMAT", &through_umat},
                                        {"UDSM", &through_udsm},
                                        {"MGIS", &through_mgis},
                                        {"C", &through_c}}) {
      // A thread that comes and goes also tries the library's thread-local storage.
      const clayplane::Vector6 stress = std::async(std::launch::async, through, choice).get();
      fmt::print("{},{},{}\n", choice.model, name, fmt::join(stress, ","));
    }
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "loading_host: %s\n", error.what());
  return 1;
}
