#include "formats/base/c_locale.h"
#include "tools/lab/beams.h"
#include "tools/lab/report.h"

static json_t *as_json(const Reach *reach)
{
    json_t *distances = json_array();
    json_t *widths = json_array();
    json_t *glare = json_array();
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        const double *metres = reach->distance_m[level];
        json_array_append_new(distances, json_pack("{sf sf sf sf}", "lx", reach_levels_lx[level],
                                                   "left_edge_m", metres[REACH_LEFT_EDGE], "lane_m",
                                                   metres[REACH_LANE], "right_edge_m",
                                                   metres[REACH_RIGHT_EDGE]));
        for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
            json_array_append_new(widths, json_pack("{sf sf sf}", "lx", reach_levels_lx[level],
                                                    "distance_m", width_distances_m[i], "width_m",
                                                    reach->width_m[level][i]));
        }
    }
    for (size_t i = 0; i < GLARE_DISTANCES; i++) {
        json_array_append_new(glare, json_pack("{sf sf}", "distance_m", glare_distances_m[i], "lx",
                                               reach->glare_lx[i]));
    }
    return json_pack("{so so so s{sf sf}}", "reach", distances, "widths", widths, "glare", glare,
                     "worst_glare", "distance_m", reach->worst_glare_m, "lx",
                     reach->worst_glare_lx);
}

static void describe_text(Buffer *out, const Reach *reach)
{
    buffer_printf(out, "Reach  Left edge  Our lane  Right edge   Width at %g m  at %g m  at %g m\n",
                  width_distances_m[0], width_distances_m[1], width_distances_m[2]);
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        const double *far_m = reach->distance_m[level];
        const double *wide_m = reach->width_m[level];
        buffer_printf(out, "%2g lx  %7.1f m %7.1f m  %8.1f m   %11.1f m %6.1f m %6.1f m\n",
                      reach_levels_lx[level], far_m[REACH_LEFT_EDGE], far_m[REACH_LANE],
                      far_m[REACH_RIGHT_EDGE], wide_m[0], wide_m[1], wide_m[2]);
    }
    buffer_printf(out, "\nGlare in the oncoming lane:");
    for (size_t i = 0; i < GLARE_DISTANCES; i++) {
        buffer_printf(out, " %.3g lx at %g m,", reach->glare_lx[i], glare_distances_m[i]);
    }
    buffer_printf(out, "\nand at worst %.3g lx at %g m.\n", reach->worst_glare_lx,
                  reach->worst_glare_m);
}

Report *lid_lab_reach(LabBeam *left, LabBeam *right, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    Pair mount;
    const Option rows[] = {mount_option(&mount)};
    OPTIONS_ADD(&set, NULL, rows);
    LampPair pair;
    if (!options_parse(&set, options, error) || !beams_mount(left, right, mount, &pair, error)) {
        return NULL;
    }
    Histories histories = {0};
    Report *report = NULL;
    if (histories_add_pair(&histories, beam_history, left, right, error)) {
        Reach reach = reach_measure(&pair);
        Buffer text = {0};
        describe_text(&text, &reach);
        buffer_add_text(&text, "\n");
        histories_as_text(&text, &histories);
        json_t *json = as_json(&reach);
        histories_add_to_json(json, &histories);
        report = report_create(true, json, text, error);
    }
    histories_free(&histories);
    return report;
}
