#include "io/results/hdf5.hpp"

#include <hdf5.h>

#include <cerrno>
#include <deque>
#include <fstream>
#include <system_error>
#include <utility>

#include "clayplane/version.hpp"
#include "io/results/record.hpp"

namespace clayplane {
namespace {

constexpr hsize_t rows_at_once = 32768;

template <class Outcome>
Outcome checked(Outcome outcome) {
  if (outcome < 0) throw std::system_error(errno != 0 ? errno : EIO, std::generic_category());
  return outcome;
}

class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(const Handle&) = delete;
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }
  /// Unlike the destructor, it reports what could not be flushed.
  void close() { checked(H5Idec_ref(std::exchange(id_, -1))); }

 private:
  hid_t id_;
};

/// Keeps the library from printing its own account of an error.
class Silence {
 public:
  Silence() {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &stream_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Silence(const Silence&) = delete;
  ~Silence() { H5Eset_auto2(H5E_DEFAULT, printer_, stream_); }

 private:
  H5E_auto2_t printer_ = nullptr;
  void* stream_ = nullptr;
};

void set_attribute(hid_t object, const char* name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

void set_text(hid_t object, const char* name, std::string_view text) {
  const Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  const std::string owned(text);
  const char* characters = owned.c_str();
  set_attribute(object, name, type, static_cast<const void*>(&characters));
}

void copy_rows(const std::filesystem::path& doubles, const std::deque<Handle>& datasets,
               hid_t space, hsize_t rows, const std::function<void()>& poll) {
  const std::size_t width = datasets.size();
  std::ifstream in(doubles, std::ios::binary);
  std::vector<double> block(std::min(rows, rows_at_once) * width);
  std::vector<double> column(std::min(rows, rows_at_once));
  for (hsize_t first = 0; first < rows; first += rows_at_once) {
    poll();
    const hsize_t count = std::min(rows - first, rows_at_once);
    in.read(reinterpret_cast<char*>(block.data()),
            static_cast<std::streamsize>(count * width * sizeof(double)));
    checked(in ? 0 : -1);
    const Handle memory(H5Screate_simple(1, &count, nullptr));
    checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr));
    for (std::size_t c = 0; c < width; ++c) {
      for (std::size_t r = 0; r < count; ++r) column[r] = block[r * width + c];
      checked(H5Dwrite(datasets[c], H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, column.data()));
    }
  }
}

void convert(const std::filesystem::path& doubles, const TableHeader& columns,
             const std::filesystem::path& file, const std::function<void()>& poll) {
  // Without times in the file, equal results have equal bytes.
  const Handle file_options(H5Pcreate(H5P_FILE_CREATE));
  const Handle dataset_options(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(file_options, false));
  checked(H5Pset_obj_track_times(dataset_options, false));
  checked(H5Pset_link_creation_order(file_options, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));

  Handle out(H5Fcreate(file.c_str(), H5F_ACC_TRUNC, file_options, H5P_DEFAULT));
  set_attribute(out, "format_version", H5T_NATIVE_INT, &results_format_version);
  set_text(out, "program_version", version());

  const hsize_t rows = std::filesystem::file_size(doubles) / (columns.size() * sizeof(double));
  const Handle space(H5Screate_simple(1, &rows, nullptr));
  std::deque<Handle> datasets;
  for (const ColumnHead& column : columns) {
    const bool counts =
        column.name == "specimen" || column.name == "stage" || column.name == "cycle";
    datasets.emplace_back(H5Dcreate2(out, column.name.c_str(),
                                     counts ? H5T_STD_I32LE : H5T_IEEE_F64LE, space, H5P_DEFAULT,
                                     dataset_options, H5P_DEFAULT));
    if (!column.unit.empty()) set_text(datasets.back(), "unit", column.unit);
  }
  copy_rows(doubles, datasets, space, rows, poll);
  for (Handle& dataset : datasets) dataset.close();
  out.close();
}

}  // namespace

void write_hdf5(const std::filesystem::path& doubles, const TableHeader& columns,
                const std::filesystem::path& file, const std::function<void()>& poll) {
  // The library's clean-up at exit crashes on a file that a full disk kept it from closing.
  H5dont_atexit();
  const Silence silence;
  errno = 0;
  try {
    convert(doubles, columns, file, poll);
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot write " + file.string());
  }
}

}  // namespace clayplane
