// The container of an xlsx file (ECMA-376 part 2): a zip archive of XML parts that name each other.
#pragma once

#include <zip.h>

#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "io/lab_data/grid.hpp"

namespace clayplane {

/// From one part to others, whose paths are those in the archive.
struct Relationships {
  struct Link {
    std::string id;
    std::string
        type;  ///< the last word of its URI, which the strict and the transitional form share
    std::string path;
  };
  std::vector<Link> links;

  /// Empty if there is none.
  [[nodiscard]] std::string of_id(std::string_view id) const;
  /// `usual` if there is none, since some writers leave out what Excel always puts in one place.
  [[nodiscard]] std::string of_type(std::string_view type, std::string_view usual) const;
};

/// Every call throws InputError for a damaged file.
class Package {
 public:
  /// `bytes` must outlive the package.
  Package(std::string_view bytes, std::string name);

  /// An empty document if there is no such part.
  pugi::xml_document part(const std::string& path);
  /// Of that part, or of the package if `path` is empty.
  Relationships relationships(const std::string& path);

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  std::string name_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  std::size_t allowance_ = most_unpacked_bytes;
};

}  // namespace clayplane
