#include "tools/lab/solve/repair/trial.h"

#include "base/maths.h"
#include "photometry/resample.h"
#include "tools/lab/solve/repair/cholesky.h"

#include <stdlib.h>

const CutOff *trial_cut_off(const Trial *trial, CutOffScanPlace place)
{
    const CheckResult *check = trial->check;
    return place == SCAN_MIDDLE ? &check->cut_off : &check->beside_cut_off[place == SCAN_RIGHT];
}

double trial_scan_h_deg(const Trial *trial, CutOffScanPlace place)
{
    const double offsets_deg[SCAN_PLACE_COUNT] = {0, -CUT_OFF_SIDE_DEG, CUT_OFF_SIDE_DEG};
    return trial->rules->cut_off.h_deg + offsets_deg[place];
}

Angles trial_moved(const Trial *trial)
{
    const CheckResult *check = trial->check;
    return (Angles){check->best_shift.h_deg, check->aim.v_deg + check->best_shift.v_deg};
}

static Angles in_scan_of(const Trial *trial, Angles at)
{
    Angles moved = trial_moved(trial);
    return (Angles){at.h_deg - moved.h_deg, at.v_deg - moved.v_deg};
}

double trial_cd(const Trial *trial, Angles at)
{
    Angles in_scan = in_scan_of(trial, at);
    return distribution_covers(trial->beam, in_scan) ? distribution_cd(trial->beam, in_scan) : NAN;
}

void trial_add_scan_slopes(const Trial *trial, Angles in_scan, double factor, double *slopes)
{
    for (size_t i = 0; i < trial->groups->count; i++) {
        slopes[i] += factor * distribution_cd(&trial->groups->lights[i], in_scan);
    }
}

void trial_add_slopes(const Trial *trial, Angles at, double factor, double *slopes)
{
    const double step_deg = 0.02;
    trial_add_scan_slopes(trial, in_scan_of(trial, at), factor, slopes);
    if (!trial->auto_aim || !trial->rise_slopes[SCAN_MIDDLE]) {
        return;
    }
    /* As the cut-off rises, the aim lowers the beam, and the place is read higher up in it. */
    double cd_per_deg = (trial_cd(trial, (Angles){at.h_deg, at.v_deg + step_deg}) -
                         trial_cd(trial, (Angles){at.h_deg, at.v_deg - step_deg})) /
                        (2 * step_deg);
    if (!isnan(cd_per_deg)) {
        add_multiple(slopes, factor * cd_per_deg, trial->rise_slopes[SCAN_MIDDLE],
                     trial->groups->count);
    }
}

/* The cut-off's height depends on the few rows next to it. Each of them is nudged in a copy of the
 * scan, and the check's own search tells how far the cut-off moves. */
static bool find_rise_slopes(const Trial *trial, const CutOff *cut_off, double h_deg,
                             double *slopes, lid_error *error)
{
    const float nudge_share = 1e-3f;
    const double largest_answer_deg = 0.01; /* more is a jump to another edge */
    double reach_deg = 3 * fmax(cut_off->step_deg, CUT_OFF_STEP_DEG);
    size_t offset = 0;
    Axis rows = axis_between(trial->nodes.v, cut_off->v_deg - 2 * reach_deg,
                             cut_off->v_deg + 2 * reach_deg, &offset);
    Distribution scan = {0};
    if (rows.count < 2) {
        return true;
    }
    if (!distribution_create_on(&scan, (Axis){(double[]){h_deg - 1, h_deg + 1}, 2}, rows, error)) {
        return false;
    }
    for (size_t i = 0; i < distribution_size(&scan); i++) {
        scan.cd[i] = (float)distribution_cd(trial->beam, (Angles){h_deg, rows.deg[i / 2]});
    }
    double v_deg = cut_off_find(&scan, rows, h_deg, 0).v_deg;
    for (size_t i = 0; i < rows.count; i++) {
        float *row = &scan.cd[2 * i];
        float cd = row[0];
        if (cd > 0 && fabs(rows.deg[i] - cut_off->v_deg) <= reach_deg) {
            row[0] = row[1] = cd * (1 + nudge_share);
            double rise_deg = cut_off_find(&scan, rows, h_deg, 0).v_deg - v_deg;
            if (fabs(rise_deg) < largest_answer_deg) {
                trial_add_scan_slopes(trial, (Angles){h_deg, rows.deg[i]},
                                      rise_deg / (cd * nudge_share), slopes);
            }
            row[0] = row[1] = cd;
        }
    }
    distribution_free(&scan);
    return true;
}

bool trial_prepare(Trial *trial, lid_error *error)
{
    trial->peak = distribution_peak(trial->beam);
    bool ok = upright_nodes_find(&trial->nodes, trial->beam) || lid_fail_memory(error);
    for (CutOffScanPlace place = 0; ok && place < SCAN_PLACE_COUNT; place++) {
        const CutOff *cut_off = trial_cut_off(trial, place);
        if (cut_off->found) {
            double *slopes = calloc(trial->groups->count + 1, sizeof *slopes);
            trial->rise_slopes[place] = slopes;
            ok = (slopes || lid_fail_memory(error)) &&
                 find_rise_slopes(trial, cut_off, trial_scan_h_deg(trial, place), slopes, error);
        }
    }
    return ok;
}

void trial_free(Trial *trial)
{
    upright_nodes_free(&trial->nodes);
    for (size_t i = 0; i < SCAN_PLACE_COUNT; i++) {
        free(trial->rise_slopes[i]);
    }
}
