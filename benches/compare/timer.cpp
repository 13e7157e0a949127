// Usage: timer FOLDER, where FOLDER holds the recordings of the footing.
//
// Answers each line "WORKLOAD CLAY VARIANT" of its input with the nanoseconds that one pass took
// for each item. It uses only what release 1.0 made public, so that it builds against any release.
#include <chrono>
#include <clayplane/clayplane.hpp>
#include <cmath>
#include <ctime>
#include <fstream>
#include <functional>
#include <iostream>
#include <map>
#include <memory>
#include <numbers>
#include <random>
#include <sstream>
#include <stdexcept>

extern "C" void umat_();  // NOLINT(readability-identifier-naming): Fortran's name

namespace {

using namespace clayplane;
using Numbers = std::vector<double>;
using Pass = std::function<double()>;

constexpr Vector6 straight{1e-4, -5e-5, -5e-5, 0, 0, 0};
constexpr int path_length = 1000;
const InitialState consolidated{.stress = {200, 200, 200}, .pc = 200};

Material material_of(const std::string& clay) {
  if (clay == "cam_clay") {
    return Material(clay, "", {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"e0", 1.0}});
  }
  if (clay == "multiplane_cemented") return Material("multiplane", "ariake", {{"cement", 9.0}});
  const std::map<std::string, std::string> presets{{"multiplane", "ariake"},
                                                   {"double_surface", "black"},
                                                   {"bounding_surface", "boston_blue"},
                                                   {"coupled_anisotropy", "kaolin"}};
  return Material(clay, presets.at(clay));
}

bool has_planes(const std::string& clay) { return clay.starts_with("multiplane"); }

/// The processor's time, so that other programs count for little.
template <class Work>
double nanoseconds_each(std::size_t items, const Work& work) {
  const std::clock_t start = std::clock();
  work();
  const auto ticks = static_cast<double>(std::clock() - start);
  return 1e9 * ticks / CLOCKS_PER_SEC / static_cast<double>(items);
}

template <class Work>
double wall_nanoseconds_each(std::size_t items, const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
  return time.count() / static_cast<double>(items);
}

Numbers straight_rows(std::size_t size) {
  Numbers rows(6 * size);
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = straight[i % 6];
  return rows;
}

/// A batch, and what a solver reads from it after each update: "stress", or "tangent" as well.
class Solver {
 public:
  Solver(Batch points, const std::string& reading)
      : batch(std::move(points)),
        stress_(6 * batch.size()),
        tangent_(reading == "tangent" ? 36 * batch.size() : 0) {}

  void update(const Numbers& increments) {
    if (batch.update(increments) != 0) throw std::runtime_error("an update failed");
    batch.stress(stress_);
    if (!tangent_.empty()) batch.tangent(tangent_);
  }

  void go_straight(int increments) {
    const Numbers rows = straight_rows(batch.size());
    for (int i = 0; i < increments; ++i) {
      update(rows);
      batch.commit();
    }
  }

  Batch batch;

 private:
  Numbers stress_;
  Numbers tangent_;
};

Pass straight_path(const std::string& clay, const std::string& reading) {
  return [=] {
    const std::size_t size = has_planes(clay) ? 1 : 256;
    Solver solver(Batch(material_of(clay), size, consolidated, {.threads = 1}), reading);
    return nanoseconds_each(size * path_length, [&] { solver.go_straight(path_length); });
  };
}

/// After 100 increments d, one of 10 (d + 3e-5 N), with N standard normal.
Pass turning(const std::string& clay, const std::string& reading) {
  const std::size_t size = has_planes(clay) ? 32 : 512;
  const auto solver = std::make_shared<Solver>(
      Batch(material_of(clay), size, consolidated, {.threads = 1}), reading);
  solver->go_straight(100);
  std::mt19937_64 dice(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same work every time
  const auto uniform = [&] { return std::ldexp(static_cast<double>((dice() >> 11) + 1), -53); };
  Numbers rows = straight_rows(size);
  for (double& strain : rows) {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    strain = 10 * (strain + 3e-5 * radius * std::cos(2 * std::numbers::pi * uniform()));
  }
  const std::size_t repeats = has_planes(clay) ? 1 : 8;
  return [=] {
    return nanoseconds_each(size * repeats, [&] {
      for (std::size_t i = 0; i < repeats; ++i) solver->update(rows);
    });
  };
}

struct Recording {
  std::vector<InitialState> initials;
  std::vector<std::pair<Numbers, bool>> updates;  ///< and whether each was committed
};

/// Point i of `size` is the recorded point (i stride) modulo their number.
Recording read_recording(const std::string& file, std::size_t size, std::size_t stride) {
  Recording recording;
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);) {
    std::istringstream words(line);
    std::string kind;
    words >> kind;
    Numbers values;
    for (double value = 0; words >> value;) values.push_back(value);
    Numbers rows;
    for (std::size_t i = 0; i < size; ++i) {
      if (kind == "start") {
        const double vertical = values.at(i * stride % values.size());
        recording.initials.push_back(
            {.stress = {vertical, 0.8 * vertical, 0.8 * vertical}, .ocr = 1.5});
      } else {
        const double* e = &values.at(3 * i * stride % values.size());
        rows.insert(rows.end(), {1e-6 * e[0], 0, 1e-6 * e[1], 0, 1e-6 * e[2], 0});
      }
    }
    if (kind != "start") recording.updates.emplace_back(rows, kind == "commit");
  }
  if (recording.updates.empty()) throw std::runtime_error("cannot read " + file);
  return recording;
}

/// Cam-clay and Ariake clay are those of the example. The other models are given their increments.
Pass footing(const std::string& folder, const std::string& clay, const std::string& reading) {
  const Recording recording = has_planes(clay)
                                  ? read_recording(folder + "/footing_multiplane.txt", 14, 4)
                                  : read_recording(folder + "/footing_cam_clay.txt", 440, 1);
  const Settings soft{
      {"lambda", 0.446}, {"kappa", 0.086}, {"M", 1.64}, {"nu", 1.0 / 7}, {"e0", 2.6}};
  const Material material = clay == "cam_clay" ? Material(clay, "", soft) : material_of(clay);
  return [=] {
    const std::size_t size = recording.initials.size();
    Solver solver(Batch({&material, 1}, size, recording.initials, {.threads = 1}), reading);
    return nanoseconds_each(size * recording.updates.size(), [&] {
      for (const auto& [rows, is_committed] : recording.updates) {
        solver.update(rows);
        if (is_committed) solver.batch.commit();
      }
    });
  };
}

/// Fortran passes every argument by address, and then the length of CMNAME by value.
template <class... Arguments>
void call_umat(Arguments*... arguments) {
  reinterpret_cast<void (*)(Arguments * ..., std::size_t)>(umat_)(arguments..., 80);
}

/// Cam-clay along the straight path, with the consistent "tangent" or the "elastic" one.
double single_calls(const std::string& tangent) {
  double props[] = {1, 2, tangent == "elastic" ? 2.0 : 0, 0, 0, 0, 0, 0, 0, 0.2, 0.04, 1, 0.3, 1};
  Vector6 stress{-200, -200, -200};
  Vector6 dstran{-straight[0], -straight[1], -straight[2]};
  Matrix6 ddsdde{};
  double statev[64] = {};
  double unused[36] = {};
  double unit[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  double pnewdt = 1;
  std::string cmname(80, ' ');
  int counts[] = {3, 3, 6, 64, 14};
  int one[] = {1, 1, 1, 1};
  const double time = nanoseconds_each(path_length, [&] {
    for (int i = 0; i < path_length; ++i) {
      call_umat(stress.data(), statev, ddsdde.data(), unused, unused, unused, unused, unused,
                unused, unused, unused, dstran.data(), unused, unit, unused, unused, unused, unused,
                cmname.data(), counts, counts + 1, counts + 2, counts + 3, props, counts + 4,
                unused, unit, &pnewdt, unit, unit, unit, one, one, one, one, one, one);
    }
  });
  if (!(std::abs(stress[0] + 191.561) < 0.01)) throw std::runtime_error("the UMAT went astray");
  return time;
}

/// Whole undrained tests to 15 %, with 150 rows: on all "planes", on "rings", or with "details"
/// too.
Pass triaxial(const std::string& clay, const std::string& variant) {
  constexpr std::size_t specimens = 16;
  std::ostringstream text;
  text << "[material]\nmodel = 'multiplane'\npreset = 'ariake'\ncement = "
       << (clay == "multiplane" ? 0 : 9) << "\n[initial]\np = 200\n"
       << "[[stage]]\ntest = 'triaxial'\ndrainage = 'undrained'\nuntil = { eps_11 = 0.15 }\n"
       << "rows = 150\n[solver]\nsymmetry = '" << (variant == "planes" ? "none" : "auto")
       << "'\n[output]\nreport = false\ndetails = " << (variant == "details" ? specimens : 0)
       << "\n[vary]\n'initial.p' = [";
  for (std::size_t i = 0; i < specimens; ++i) text << 200 + i << ",";
  return [text = text.str() + "]\n"] {
    return nanoseconds_each(specimens, [&] {
      if (run_text(text, {.threads = 1}).failed != 0) throw std::runtime_error("a test failed");
    });
  };
}

/// A large batch on two threads of "tbb" or "openmp", or "half" of it on one. If it is skewed, its
/// last tenth has an increment that costs some fifty times the others'. The items are always those
/// of the whole.
Pass large_batch(const std::string& clay, bool is_skewed, const std::string& variant) {
  const std::size_t whole = has_planes(clay) ? 1000 : 100'000;
  const std::size_t size = variant == "half" ? whole / 2 : whole;
  const Options options{.threads = variant == "half" ? 1 : 2,
                        .backend = variant == "openmp" ? Backend::openmp : Backend::tbb};
  const auto solver =
      std::make_shared<Solver>(Batch(material_of(clay), size, consolidated, options), "stress");
  solver->go_straight(2);
  Numbers rows = straight_rows(size);
  for (std::size_t i = 6 * (size - size / 10); is_skewed && i < rows.size(); ++i) {
    rows[i] *= has_planes(clay) ? 300 : 2000;
  }
  const std::size_t repeats = is_skewed ? 4 : 24;
  return [=] {
    return wall_nanoseconds_each(whole * repeats, [&] {
      for (std::size_t i = 0; i < repeats; ++i) solver->update(rows);
    });
  };
}

Pass prepare(const std::string& folder, const std::string& request) {
  std::string workload;
  std::string clay;
  std::string variant;
  std::istringstream(request) >> workload >> clay >> variant;
  if (workload == "straight") return straight_path(clay, variant);
  if (workload == "turning") return turning(clay, variant);
  if (workload == "footing") return footing(folder, clay, variant);
  if (workload == "umat") return [=] { return single_calls(variant); };
  if (workload == "triaxial") return triaxial(clay, variant);
  if (workload == "even" || workload == "skewed") {
    return large_batch(clay, workload == "skewed", variant);
  }
  throw std::runtime_error("there is no workload " + workload);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("give the folder of the recordings");
  std::map<std::string, Pass> passes;
  for (std::string request; std::getline(std::cin, request);) {
    if (!passes.contains(request)) passes[request] = prepare(argv[1], request);
    std::cout << passes[request]() << '\n' << std::flush;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "timer: " << error.what() << '\n';
  return 1;
}
