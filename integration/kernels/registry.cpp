#include "integration/kernels/registry.hpp"

#include <array>

#include "clayplane/error.hpp"
#include "core/names.hpp"

#ifdef CLAYPLANE_HAS_AVX2
#define CLAYPLANE_AVX2(kernel) (&(kernel))
#else
#define CLAYPLANE_AVX2(kernel) nullptr
#endif
#ifdef CLAYPLANE_HAS_AVX512
#define CLAYPLANE_AVX512(kernel) (&(kernel))
#else
#define CLAYPLANE_AVX512(kernel) nullptr
#endif
#ifdef CLAYPLANE_HAS_PORTABLE
#define CLAYPLANE_PORTABLE(kernel) (&(kernel))
#else
#define CLAYPLANE_PORTABLE(kernel) nullptr
#endif

namespace clayplane {

#define CLAYPLANE_REGISTER(model)                                                           \
  namespace model {                                                                         \
  const ModelDescription& description();                                                    \
  extern const Kernel *const kernel_scalar, *const kernel_avx2, *const kernel_avx512,       \
                                                                    *const kernel_portable; \
  }
#include "integration/kernels/models.def"
#undef CLAYPLANE_REGISTER

namespace {

struct Entry {
  const ModelDescription& (*description)();
  std::array<const Kernel* const*, 5> kernels;  ///< by Isa
};

#define CLAYPLANE_REGISTER(model)                                            \
  Entry{model::description,                                                  \
        {nullptr, &model::kernel_scalar, CLAYPLANE_AVX2(model::kernel_avx2), \
         CLAYPLANE_AVX512(model::kernel_avx512), CLAYPLANE_PORTABLE(model::kernel_portable)}},
constexpr std::array entries{
#include "integration/kernels/models.def"
};
#undef CLAYPLANE_REGISTER

}  // namespace

std::span<const ModelDescription* const> all_models() {
  static const auto models = [] {
    std::array<const ModelDescription*, entries.size()> list{};
    for (std::size_t i = 0; i < list.size(); ++i) list[i] = &entries[i].description();
    return list;
  }();
  return models;
}

const ModelDescription& find_model(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ModelDescription* model : all_models()) {
    if (same_word(model->name, name)) return *model;
    names.push_back(model->name);
  }
  throw InputError("model", unknown_name("model", name, names));
}

const Kernel& find_kernel(const ModelDescription& model, Isa isa) {
  std::size_t index = 0;
  while (&entries.at(index).description() != &model) ++index;
  return **entries[index].kernels[static_cast<std::size_t>(isa)];
}

}  // namespace clayplane
