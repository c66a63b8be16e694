/* Fits a source as a cookie: a pyramid whose levels hold patches only where the level above,
 * enlarged, is not near enough. Stray light ends up in a few hundred coarse texels, and only the
 * bright core is kept at full resolution. */
#ifndef LID_COOKIE_FIT_H
#define LID_COOKIE_FIT_H

#include "photometry/cookies/error_bound.h"
#include "photometry/cookies/pyramid.h"
#include "photometry/distribution.h"

typedef struct FitSettings {
    lid_grid grid;
    Axis h, v;               /* the grid's angles */
    lid_tolerance tolerance; /* of one cookie */
    /* The beam's tolerance in candela, shared among all the sources that can reach one node. A
     * cookie keeps to this in place of tolerance.absolute_cd, except for its source's noise. */
    double share_of_beam_cd;
    const uint8_t *strict; /* optional: the nodes of the grid where even noise must be kept */
    lid_texel_format format;
    /* Spend the tolerance on speed and size. Without it a cookie is as true as its texels allow. */
    bool lossy;
} FitSettings;

typedef struct Cookie {
    LIST_OF(lid_patch) patches; /* `source` and `first_texel` are left for the caller */
    LIST_OF(uint8_t) texel_bytes;
} Cookie;

/* One thread's memory, kept from one source to the next. Start it zeroed. */
typedef struct Fitter {
    FloatList samples, pyramid, reached;
    ErrorBound bound; /* of the cookies fitted so far */
} Fitter;

lid_tolerance default_tolerance(void);

/* What a beam keeps to, however many cookies of that tolerance it adds up. */
lid_tolerance beam_tolerance(lid_tolerance of_cookie);

/* Half floats where they can keep the tolerance. */
lid_texel_format texel_format_for(lid_tolerance tolerance);

bool cookie_fit(Cookie *cookie, const Distribution *source, const FitSettings *settings,
                Fitter *fitter, lid_error *error);
void cookie_free(Cookie *cookie);
void fitter_free(Fitter *fitter);

#endif
