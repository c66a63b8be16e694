/* Where a rated low beam has its cut-off. A rating takes the aim as it finds it, and a few tenths
 * of a degree change a grade. */
#ifndef LID_RATED_AIM_H
#define LID_RATED_AIM_H

#include "formats/base/json.h"
#include "tools/lab/check/findings.h"

typedef struct RatedAim {
    const char *side; /* "left" or "right"; NULL for a lamp that stands for both */
    bool has_cut_off;
    double v_deg, sharpness;
    CutOffWarning doubt; /* mostly empty */
} RatedAim;

bool rated_aim_measure(RatedAim *aim, const Distribution *low_beam, lid_error *error);

/* How far the cut-off is above its place; 0 where there is none. */
double rated_aim_error_deg(const RatedAim *aim);
bool rated_aim_is_out_of_place(const RatedAim *aim);

Sentence rated_aim_sentence(const RatedAim *aim);
bool rated_aim_has_warning(const RatedAim *aim); /* it is out of place, or in doubt */
Sentence rated_aim_warning(const RatedAim *aim); /* or empty */
json_t *rated_aim_as_json(const RatedAim *aim);  /* null where there is no cut-off */

#endif
