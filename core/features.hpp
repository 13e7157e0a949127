// What a build may leave out, where a library cannot be had. cmake/features.cmake has the switches.
#pragma once

namespace clayplane::features {

#ifdef CLAYPLANE_WITHOUT_TBB
inline constexpr bool tbb = false;
#else
inline constexpr bool tbb = true;
#endif

#ifdef CLAYPLANE_WITHOUT_HDF5
inline constexpr bool hdf5 = false;
#else
inline constexpr bool hdf5 = true;
#endif

#ifdef CLAYPLANE_WITHOUT_WORKBOOKS
inline constexpr bool workbooks = false;
#else
inline constexpr bool workbooks = true;
#endif

}  // namespace clayplane::features
