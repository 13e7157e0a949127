#include "clayplane/status.hpp"

#include <array>

namespace clayplane {
namespace {

struct Wording {
  std::string_view name;
  std::string_view reason;
};

constexpr std::array<Wording, 10> wordings{{
    {"ok", "ok"},
    {"invalid_increment", "the increment holds NaN or infinity"},
    {"singular_control", "the six constraints do not fix the response"},
    {"beyond_failure", "the stress asked for is beyond failure"},
    {"stress_vanished", "the effective stress fell to zero"},
    {"void_ratio_vanished", "the void ratio or its critical value fell to zero"},
    {"no_unique_response", "the material softens faster than it unloads"},
    {"outside_model", "the state left the range in which the model holds"},
    {"no_convergence", "the integrator found no substep small enough"},
    {"too_many_substeps", "the increment needs more substeps than are allowed"},
}};

Wording wording_of(Status status) {
  const auto index = static_cast<std::size_t>(status);
  return index < wordings.size() ? wordings[index] : Wording{"unknown", "unknown status"};
}

}  // namespace

std::string_view name(Status status) noexcept { return wording_of(status).name; }
std::string_view describe(Status status) noexcept { return wording_of(status).reason; }

}  // namespace clayplane
