# The report in headless Chromium. Without Python or Chromium the test is left out.
find_package(Python3 3.11 COMPONENTS Interpreter)
find_program(CLAYPLANE_CHROMIUM NAMES chromium google-chrome)
if(NOT Python3_FOUND OR NOT CLAYPLANE_CHROMIUM)
  message(STATUS "The browser test needs Python 3.11 and Chromium, and is left out")
  return()
endif()

add_test(NAME browser COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/test_report.py -v)
set_tests_properties(browser PROPERTIES LABELS browser TIMEOUT 600
                     ENVIRONMENT CLAYPLANE_PROGRAM=$<TARGET_FILE:clayplane_cli>)
