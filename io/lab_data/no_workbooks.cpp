// Takes the place of workbook*.cpp in a build without their libraries.
#ifdef CLAYPLANE_WITHOUT_WORKBOOKS
#include "clayplane/error.hpp"
#include "io/lab_data/formats.hpp"

namespace clayplane {

Grid read_workbook(std::string_view /*bytes*/, const std::string& name,
                   std::string_view /*sheet*/) {
  throw InputError(
      "file", name + ": this build of clayplane reads no xlsx workbooks; save the sheet as CSV");
}

}  // namespace clayplane
#endif
