#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "clayplane/error.hpp"
#include "io/case/data_source.hpp"

#define EXPECT_REFUSED(call, words) \
  EXPECT_THAT([&] { static_cast<void>(call); }, ThrowsMessage<InputError>(HasSubstr(words)))

namespace clayplane {

using testing::Contains;
using testing::DoubleEq;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsNan;
using testing::ThrowsMessage;

inline Measurements measure(const std::string& bytes, const DataSource& source = {}) {
  return measurements_of(parse_table(bytes, "t.csv", source.table), source);
}

/// With these lines of a case beside `file`.
inline Measurements measure_with(const std::string& bytes, std::string_view lines) {
  return measure(bytes, read_data_source(parse_document(fmt::format("file = 't'\n{}", lines), {})));
}

inline std::vector<double> values(const Measurements& data, std::string_view name) {
  return {data[name].begin(), data[name].end()};
}

/// The `choice`th of the lines that a message offers.
inline std::string offered_line(std::string_view message, std::size_t choice = 0) {
  for (std::size_t at = 0; (at = message.find("\n  ", at)) != std::string_view::npos;) {
    at += 3;
    const std::string_view line = message.substr(at, message.find('\n', at) - at);
    if (line.find(" = ") == line.find(' ') && choice-- == 0) return std::string(line);
  }
  ADD_FAILURE() << "no line is offered in: " << message;
  return "";
}

/// Expects a question with these words, answers it with the line that it offers, and reads again.
inline Measurements answered(const std::string& bytes, std::string_view words,
                             std::size_t choice = 0, std::string_view lines = "") {
  try {
    Measurements data = measure_with(bytes, lines);
    ADD_FAILURE() << "nothing was asked about " << bytes;
    return data;
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(), HasSubstr(std::string(words)));
    return measure_with(bytes, fmt::format("{}\n{}", lines, offered_line(error.what(), choice)));
  }
}

inline std::filesystem::path scratch_file() {
  return testing::TempDir() + "clayplane_" +
         testing::UnitTest::GetInstance()->current_test_info()->name();
}

}  // namespace clayplane
