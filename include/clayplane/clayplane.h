/* The plain C interface of libclayplane_umat: one material point at a time.
 *
 * Effective stress in kPa, compression positive; components 11, 22, 33, 12, 13, 23, with
 * engineering shear strains. The caller keeps each point's state in an array of
 * clayplane_state_size() doubles, whose first six are the stress and whose seventh is the void
 * ratio. The rest of a state belongs to that stress: for another stress, call clayplane_start().
 * A state that an earlier release wrote goes on under the law that it began with. A material never
 * changes, so any number of threads may share one.
 *
 * Where a function takes `message`, it writes there why it refused its input, in at most
 * `message_size` bytes with the closing zero. `message` may be NULL.
 */
#ifndef CLAYPLANE_CLAYPLANE_H
#define CLAYPLANE_CLAYPLANE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct clayplane_material clayplane_material;

/* A parameter's value is `choice` or `direction` if one of them is not NULL, else `number`. */
typedef struct clayplane_setting {
  const char* name;
  double number;
  const char* choice;
  const double* direction; /* three values */
} clayplane_setting;

/* Zero stands for "not given". Without pc and ocr the point is normally consolidated. */
typedef struct clayplane_initial_state {
  double stress[6];
  double pc;
  double ocr;
  double void_ratio;
} clayplane_initial_state;

/* A positive status is the number of a clayplane::Status: the point could not be advanced. */
enum { CLAYPLANE_OK = 0, CLAYPLANE_REFUSED = -1 };

enum { CLAYPLANE_ELASTIC = 0, CLAYPLANE_CONTINUUM = 1, CLAYPLANE_CONSISTENT = 2 };

/* Such as "1.0.0". */
const char* clayplane_version(void);

/* The reason for a status, in words. */
const char* clayplane_describe(int status);

/* The defaults, then the preset (none if NULL), then the settings. A tolerance of 0 is the
 * default. Returns NULL for input that cannot be used. */
clayplane_material* clayplane_create(const char* model, const char* preset,
                                     const clayplane_setting* settings, size_t setting_count,
                                     double tolerance, char* message, size_t message_size);

void clayplane_destroy(clayplane_material* material);

size_t clayplane_state_size(const clayplane_material* material);

/* Fills `state`. Returns CLAYPLANE_OK or CLAYPLANE_REFUSED. */
int clayplane_start(const clayplane_material* material, const clayplane_initial_state* initial,
                    double* state, char* message, size_t message_size);

/* Takes `state` to `new_state`, which may be the same array, and returns a status. Unless
 * `tangent` is NULL, tangent[6 i + j] becomes d stress[i] / d strain[j] of the kind asked for.
 * With a positive status, `new_state` is a copy of `state` and the tangent is the elastic one.
 * A model's doubt about the state that it has reached is printed once on standard error. */
int clayplane_update(const clayplane_material* material, const double* state,
                     const double strain_increment[6], double* new_state, int tangent_kind,
                     double tangent[36]);

/* Turns a point with its stress, bedding and planes: stress becomes R stress R^T, where R(i, j) is
 * rotation[3 i + j]. Returns CLAYPLANE_OK, or CLAYPLANE_REFUSED if R is not a rotation. */
int clayplane_rotate(const clayplane_material* material, const double rotation[9], double* state);

/* The UMAT, by Abaqus's conventions and so tension positive. The library also exports it as
 * `umat_`, `umat` and `UMAT`. `clayplane models NAME --umat` prints its PROPS. Arguments that have
 * no name here are not used and may be NULL, as may stran, drot, pnewdt, noel, npt and kinc. */
void clayplane_umat_(double* stress, double* statev, double* ddsdde, double*, double*, double*,
                     double*, double*, double*, double*, const double* stran, const double* dstran,
                     const double*, const double*, const double*, const double*, const double*,
                     const double*, const char*, const int* ndi, const int* nshr, const int* ntens,
                     const int* nstatv, const double* props, const int* nprops, const double*,
                     const double* drot, double* pnewdt, const double*, const double*,
                     const double*, const int* noel, const int* npt, const int*, const int*,
                     const int*, const int* kinc);

#ifdef __cplusplus
}
#endif

#endif
