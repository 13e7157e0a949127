// The lines that a message offers for a case. Each starts on a new line, and repeats what the case
// has under its key already, since a key may stand only once.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/lab_data/measurements.hpp"

namespace clayplane {

struct Answer {
  std::string key;
  std::string value;
};

/// The column's heading if that finds it again, and otherwise its number.
std::string reference_to(const Table& table, std::size_t column);

/// A quantity that had one of these columns before gives it up.
std::string columns_line(const Table& table, const DataSource& source,
                         const std::vector<Answer>& answers);
std::string units_line(const DataSource& source, const std::vector<Answer>& answers);
std::string where_line(const DataSource& source, const Answer& answer);

}  // namespace clayplane
