# pip cannot fetch C++ libraries, so a wheel build starts by naming all that are missing.
set(missing "")
foreach(pair Eigen3=libeigen3-dev fmt=libfmt-dev xsimd=libxsimd-dev TBB=libtbb-dev
             tomlplusplus=libtomlplusplus-dev nlohmann_json=nlohmann-json3-dev CLI11=libcli11-dev
             pugixml=libpugixml-dev PkgConfig=pkgconf)
  string(REPLACE = ";" pair ${pair})
  list(POP_FRONT pair package)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    list(APPEND missing ${pair})
  endif()
endforeach()

find_package(HDF5 QUIET COMPONENTS C)
if(NOT HDF5_FOUND)
  list(APPEND missing libhdf5-dev)
endif()
if(PkgConfig_FOUND)
  pkg_check_modules(zip_probe QUIET libzip)
endif()
if(NOT zip_probe_FOUND)
  list(APPEND missing libzip-dev)
endif()
find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  list(APPEND missing python3-dev)
endif()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "clayplane needs libraries that are not installed. On Debian and Ubuntu:\n"
                      "  sudo apt-get install ${missing}\n"
                      "or, in a checkout:\n  scripts/packages.sh build python")
endif()
