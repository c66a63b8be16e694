/* Compresses a source into a cookie: a sparse image pyramid. A level has patches only where the
 * upsampled coarser level is outside the tolerance. So stray light takes a few hundred coarse
 * texels, and only the bright core is kept at full resolution. */
#ifndef LID_COOKIE_FIT_H
#define LID_COOKIE_FIT_H

#include "photometry/distribution.h"
#include "tools/lab/pack/cookies/error_bound.h"
#include "tools/lab/pack/cookies/pyramid.h"

typedef struct FitSettings {
    lid_grid grid;
    GridSampler *sampler;
    lid_tolerance tolerance;      /* of one cookie */
    lid_tolerance beam_tolerance; /* of the sum of all cookies on this grid */
    /* The beam's absolute tolerance, divided among all the sources that can reach one node. A
     * cookie must meet this instead of tolerance.absolute_cd, except for its source's noise. */
    double share_of_beam_cd;
    const uint8_t *strict; /* optional: the nodes of the grid where even noise must be kept */
    lid_texel_format format;
    /* Use the tolerance to gain speed and size. Otherwise a cookie is as exact as its texel format
     * allows. */
    bool lossy;
} FitSettings;

typedef struct Cookie {
    LIST_OF(lid_patch) patches; /* `source` and `first_texel` are left for the caller */
    LIST_OF(uint8_t) texel_bytes;
} Cookie;

/* One thread's memory, kept from one source to the next. Start it zeroed. */
typedef struct Fitter {
    FloatList samples, pyramid, reached;
    LIST_OF(bool) counts_row; /* for error_bound_add, about the latest cookie */
    ErrorBound bound;         /* of the cookies fitted so far */
} Fitter;

lid_tolerance default_tolerance(void);

/* The tolerance that a beam meets, however many cookies of the given tolerance it sums. */
lid_tolerance beam_tolerance(lid_tolerance of_cookie);

/* Half floats where they can keep the tolerance. */
lid_texel_format texel_format_for(lid_tolerance tolerance);

bool cookie_fit(Cookie *cookie, const Distribution *source, const FitSettings *settings,
                Fitter *fitter, lid_error *error);
void cookie_free(Cookie *cookie);
void fitter_free(Fitter *fitter);

#endif
