// The routines of PLAXIS's user-defined soil model, as its example sources and Kratos GeoMechanics
// declare them. Each is also exported with a closing underscore, and as User_Mod, GetModelCount and
// so on. Models, parameters and state variables count from 1.
#pragma once

#include "apps/hosts/export.hpp"

CLAYPLANE_EXPORT void user_mod(const int* task, const int* model, const int* undrained,
                               const int* step, const int* iteration, const int* element,
                               const int* point, const double* x, const double* y, const double* z,
                               const double* time0, const double* dtime, const double* props,
                               const double* sig0, const double* swp0, double* stvar0,
                               const double* deps, double* d, double* bulk_water, double* sig,
                               double* swp, double* stvar, int* plastic, int* nstat,
                               int* nonsymmetric, int* stress_dependent, int* time_dependent,
                               int* is_tangent, const int* project_folder,
                               const int* project_folder_length, int* abort) noexcept;

// A text goes into 255 bytes, of which the first is its length.
CLAYPLANE_EXPORT void getmodelcount(int* count);
CLAYPLANE_EXPORT void getmodelname(const int* model, char* name);
CLAYPLANE_EXPORT void getparamcount(const int* model, int* count);
CLAYPLANE_EXPORT void getparamname(const int* model, const int* parameter, char* name);
CLAYPLANE_EXPORT void getparamunit(const int* model, const int* parameter, char* unit);
/// Those that PLAXIS may plot: all but the planes' own, whose number depends on the material.
CLAYPLANE_EXPORT void getstatevarcount(const int* model, int* count);
CLAYPLANE_EXPORT void getstatevarname(const int* model, const int* variable, char* name);
CLAYPLANE_EXPORT void getstatevarunit(const int* model, const int* variable, char* unit);
