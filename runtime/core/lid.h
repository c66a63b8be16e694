/* liblid: measured headlamps for simulators.
 *
 * A lamp is a set of dimmable sources, stored in a .lid file that lidpack makes. A beam is their
 * weighted sum, in candela.
 *
 *     lid_error error;
 *     lid_lamp *lamp = lid_open("lamp.lid", &error);      NULL: see error.message
 *     lid_beam *beam = lid_beam_create(lamp);
 *     lid_beam_combine(beam, weights);                    one per source; see lid_mode_weights
 *     float cd = lid_beam_candela(beam, 1.15f, -0.57f);
 *     lid_beam_destroy(beam);
 *     lid_close(lamp);
 *
 * Angles are those of an automotive goniometer (IES type A), in degrees: H is positive to the
 * driver's right and V upward, and (right, up, forward) = (cos V sin H, sin V, cos V cos H).
 * A surface at r metres, whose normal is e off the ray, receives cd * cos(e) / r^2 lux.
 *
 * A lamp is read-only once open, so threads may share it, each with a beam of its own. Pointers
 * that a lamp returns live until lid_close. The library has no global state, never prints and
 * treats every file as untrusted. See lid(3) for the details and lid(5) for the file format.
 */
#ifndef LID_H
#define LID_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef LID_API
#if defined(__GNUC__) && !defined(_WIN32)
#define LID_API __attribute__((visibility("default")))
#else
#define LID_API
#endif
#endif

#define LID_VERSION "1.2.0"

/* The version of the library in use, which may be later than LID_VERSION. */
LID_API const char *lid_version(void);

/* Errors */

typedef enum lid_status {
    LID_OK = 0,
    LID_ERROR_IO = 1,      /* the system could not read or write a file */
    LID_ERROR_INPUT = 2,   /* the input is damaged or not what was expected */
    LID_ERROR_VERSION = 3, /* the file needs a later liblid */
    LID_ERROR_LIMIT = 4,   /* the input is larger than the limits in lid(5) */
    LID_ERROR_MEMORY = 5
} lid_status;

typedef struct lid_error {
    lid_status status;
    char message[1020]; /* "file: cause" */
} lid_error;

/* Lamps */

typedef struct lid_lamp lid_lamp;

/* Both return NULL on failure, and fill `error` unless it is NULL. Neither keeps its input. */
LID_API lid_lamp *lid_open(const char *path, lid_error *error);
LID_API lid_lamp *lid_open_memory(const void *bytes, size_t size, lid_error *error);
LID_API void lid_close(lid_lamp *lamp); /* takes NULL too */

/* All text is UTF-8. An index out of range gives NULL, and a name that is not there gives -1. */
LID_API const char *lid_lamp_name(const lid_lamp *lamp);
LID_API size_t lid_source_count(const lid_lamp *lamp);
LID_API const char *lid_source_name(const lid_lamp *lamp, size_t source);
LID_API ptrdiff_t lid_source_find(const lid_lamp *lamp, const char *name); /* a linear search */
LID_API size_t lid_mode_count(const lid_lamp *lamp);
LID_API const char *lid_mode_name(const lid_lamp *lamp, size_t mode);
LID_API ptrdiff_t lid_mode_find(const lid_lamp *lamp, const char *name);
LID_API const float *lid_mode_weights(const lid_lamp *lamp, size_t mode); /* one for each source */

/* A line of metadata: from a lab file's header, a correction, or `lidpack pack --meta`. */
typedef struct lid_meta {
    ptrdiff_t source; /* the source that it describes, or -1 for the whole lamp */
    const char *key;
    const char *value;
} lid_meta;

LID_API size_t lid_meta_count(const lid_lamp *lamp);
LID_API const lid_meta *lid_meta_at(const lid_lamp *lamp, size_t index);
LID_API const char *lid_meta_value(const lid_lamp *lamp, const char *key); /* the first, or NULL */

/* A uniform grid of angles. Node (x, y) lies at H = h_first_deg + x * h_step_deg and V =
 * v_first_deg + y * v_step_deg, so rows run from left to right and the lowest comes first. */
typedef struct lid_grid {
    uint32_t width, height;
    double h_first_deg, h_step_deg;
    double v_first_deg, v_step_deg;
} lid_grid;

/* It spans the whole lamp. For a lamp of several layers it may be coarser than they are. */
LID_API const lid_grid *lid_lamp_grid(const lid_lamp *lamp);

/* A cookie is the compressed texture of one source. At every node, it differs from the measurement
 * by at most `relative` times the measured value plus `absolute_cd`. For the beam as a whole, see
 * "The tolerance" in lid(5). */
typedef struct lid_tolerance {
    double relative;
    double absolute_cd;
} lid_tolerance;

LID_API lid_tolerance lid_lamp_tolerance(const lid_lamp *lamp);

/* Sources with unlike steps or extents, such as a fine module inside a wide beam, lie in different
 * layers, the widest first. A lid_beam adds them up, so you need them only to draw a lamp yourself.
 *
 * Each layer is a lamp with its own grid and cookies, and no imagers. It takes the whole lamp's
 * weights; the sources of other layers have no name and no light in it. A layer belongs to its
 * lamp: do not close it. */
enum {
    LID_MAX_LAYERS = 4
};

LID_API size_t lid_layer_count(const lid_lamp *lamp); /* at least 1 */
LID_API const lid_lamp *lid_layer_at(const lid_lamp *lamp, size_t layer);

/* The older names, which know only lamps of exactly two layers. Any other lamp has no parts. */
LID_API size_t lid_part_count(const lid_lamp *lamp);
LID_API const lid_lamp *lid_part_at(const lid_lamp *lamp, size_t part);

/* Beams */

typedef struct lid_beam lid_beam;

/* A dark beam, or NULL when memory runs out. The lamp must outlive it. */
LID_API lid_beam *lid_beam_create(const lid_lamp *lamp);
LID_API void lid_beam_destroy(lid_beam *beam); /* takes NULL too */

/* Sums the sources, with one weight each: 1 is full current. A source whose weight is not above
 * zero is skipped. Allocates nothing, and uses AVX2 where the processor has it. */
LID_API void lid_beam_combine(lid_beam *beam, const float *weights);

/* The beam at the nodes of lid_lamp_grid: width * height values in cd. Each combine renews them,
 * at the same address. */
LID_API const float *lid_beam_texels(const lid_beam *beam);

/* The same for one layer alone, on its own grid. NULL for a layer that is not there. */
LID_API const float *lid_beam_layer_texels(const lid_beam *beam, size_t layer);

/* As sharp as the lamp is, and never negative. A layer is bilinear between nodes, and 0 outside. */
LID_API float lid_beam_candela(const lid_beam *beam, float h_deg, float v_deg);

/* Cookies, for those who combine on a GPU */

typedef enum lid_texel_format {
    LID_TEXEL_HALF = 1, /* GL_R16F */
    LID_TEXEL_FLOAT = 2 /* GL_R32F */
} lid_texel_format;

/* A rectangle of one source's cookie. Level 0 is the grid, and each further level has half the
 * nodes each way, rounded up. The texels are numbered through the array, row after row and layer
 * after layer: node (x + i, y + j) gains scale_cd * texel[first_texel + j * stride + i], where
 * stride is the width rounded up to a multiple of 4. */
typedef struct lid_patch {
    uint32_t source;
    uint32_t first_texel;
    uint32_t level;
    uint16_t x, y, width, height;
    float scale_cd;
} lid_patch;

typedef struct lid_cookies {
    const void *texels; /* layer_width * layer_height * layer_count, ready for glTexImage3D */
    lid_texel_format format;
    uint32_t layer_width, layer_height, layer_count; /* of that array: at most 1024, 1024 and 256 */
    uint32_t level_count;
    const lid_patch *patches; /* ordered by source */
    size_t patch_count;
} lid_cookies;

/* On lid_lamp_grid. Give it each layer in turn: for a whole lamp of several, the first call has to
 * resample them, which loses detail, may take seconds, and gives NULL if memory runs out. */
LID_API const lid_cookies *lid_lamp_cookies(const lid_lamp *lamp);

#ifdef __cplusplus
}
#endif

#endif
