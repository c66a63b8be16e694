#include "tools/lab/ratings/rated_aim.h"

#include "tools/lab/assess/cut_off.h"

#include <stdio.h>
#include <string.h>

/* Where UN R112 scans a cut-off and aims it. */
#define SCAN_H_DEG (-2.5)
#define PLACE_V_DEG (-0.57)

/* Our own choice. It takes in the 0.4° down of FMVSS 108's VOL aim. */
#define MOST_ERROR_DEG 0.2
#define LEAST_SHARPNESS 0.05 /* as for --auto-aim: less is the flank of a beam with no cut-off */

bool rated_aim_measure(RatedAim *aim, const Distribution *low_beam, lid_error *error)
{
    Gradient gradient;
    bool ok = gradient_measure(&gradient, low_beam, SCAN_H_DEG, UN_CUT_OFF_DETECTOR_DEG, error);
    CutOff found = gradient.cut_off;
    aim->has_cut_off = ok && found.found && found.sharpness >= LEAST_SHARPNESS;
    aim->v_deg = found.v_deg;
    aim->sharpness = found.sharpness;
    aim->doubt = cut_off_warning(found, SCAN_H_DEG);
    free(gradient.points);
    return ok;
}

double rated_aim_error_deg(const RatedAim *aim)
{
    return aim->has_cut_off ? aim->v_deg - PLACE_V_DEG : 0;
}

bool rated_aim_is_out_of_place(const RatedAim *aim)
{
    return fabs(rated_aim_error_deg(aim)) > MOST_ERROR_DEG;
}

Sentence rated_aim_sentence(const RatedAim *aim)
{
    char beam[32];
    snprintf(beam, sizeof beam, "%s%slow beam", aim->side ? aim->side : "", aim->side ? " " : "");
    Sentence sentence;
    if (aim->has_cut_off) {
        snprintf(sentence.text, sizeof sentence.text,
                 "The %s's cut-off at H %g° is at V %.2f°, and belongs at %g°.", beam, SCAN_H_DEG,
                 aim->v_deg, PLACE_V_DEG);
    } else {
        snprintf(sentence.text, sizeof sentence.text,
                 "The %s has no cut-off at H %g°, so its aim is not known.", beam, SCAN_H_DEG);
    }
    return sentence;
}

bool rated_aim_has_warning(const RatedAim *aim)
{
    return rated_aim_is_out_of_place(aim) || aim->doubt.text[0];
}

Sentence rated_aim_warning(const RatedAim *aim)
{
    Sentence sentence = {""};
    double error_deg = rated_aim_error_deg(aim);
    if (rated_aim_is_out_of_place(aim)) {
        snprintf(sentence.text, sizeof sentence.text,
                 "the %s%scut-off is out of place, %.2f° too %s, and the rating depends on that "
                 "aim; --auto-aim puts it in place",
                 aim->side ? aim->side : "", aim->side ? " lamp's " : "", fabs(error_deg),
                 error_deg > 0 ? "high" : "low");
    }
    size_t used = strlen(sentence.text);
    snprintf(sentence.text + used, sizeof sentence.text - used, "%s%s",
             used > 0 && aim->doubt.text[0] ? "; " : "", aim->doubt.text);
    return sentence;
}

json_t *rated_aim_as_json(const RatedAim *aim)
{
    return aim->has_cut_off ? json_pack("{ss? sf sf sf sf sb}", "side", aim->side, "h", SCAN_H_DEG,
                                        "v", aim->v_deg, "sharpness", aim->sharpness, "nominal_v",
                                        PLACE_V_DEG, "in_place", !rated_aim_is_out_of_place(aim))
                            : json_null();
}
