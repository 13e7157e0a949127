// What a host's input file needs in order to call the UMAT.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/material.hpp"

namespace clayplane::umat {

struct MaterialBlock {
  std::vector<double> props;
  std::size_t state_variables = 0;
  std::string text;  ///< for an Abaqus input file, with the meaning of each number
};

/// `settings` may name parameters and the entries of header_table(). A parameter that is needed
/// but has no value is marked in the text for the user to fill in. Throws InputError.
MaterialBlock material_block(std::string_view model, std::string_view preset,
                             const Settings& settings);

/// Reads assignments such as "cement=9", "coupling=linear" or "bedding=[0,1,0]". A key may have
/// the prefix that it has in a case file. Throws InputError.
Settings parse_assignments(const std::vector<std::string>& assignments);

}  // namespace clayplane::umat
