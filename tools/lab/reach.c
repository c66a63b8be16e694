#include "formats/base/c_locale.h"
#include "tools/lab/assess/reach_report.h"
#include "tools/lab/beams.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/report.h"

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

/* Adds to a table that has its notes already. */
static void add_distances(ResultTables *tables, const Reach *reach)
{
    RESULT_HEADINGS(tables, "Level, lx", "Left edge, m", "Our lane, m", "Right edge, m");
    for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
        result_heading(tables, "Width at %g m, m", width_distances_m[i]);
    }
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        result_row(tables);
        result_number(tables, reach_levels_lx[level], 0);
        for (size_t line = 0; line < REACH_LINE_COUNT; line++) {
            result_number(tables, reach->distance_m[level][line], 1);
        }
        for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
            result_number(tables, reach->width_m[level][i], 1);
        }
    }
}

static void add_tables(ResultTables *tables, const Reach *reach, Title title, Pair mount,
                       const Histories *histories)
{
    result_table_add(tables, "Reach");
    result_note(tables, "Reach: %s", title.text);
    result_note(tables, "Two lamps, %g m high and %g m apart.", mount.first, mount.second);
    result_note_histories(tables, histories);
    add_distances(tables, reach);

    result_table_add(tables, "Glare");
    result_note(tables, "Glare in the oncoming lane: %s", title.text);
    RESULT_HEADINGS(tables, "Distance, m", "Glare, lx", "Remark");
    for (size_t i = 0; i <= GLARE_DISTANCES; i++) {
        bool is_worst = i == GLARE_DISTANCES;
        result_row(tables);
        result_number(tables, is_worst ? reach->worst_glare_m : glare_distances_m[i], 0);
        result_number(tables, is_worst ? reach->worst_glare_lx : reach->glare_lx[i], 3);
        result_text(tables, is_worst ? "the worst" : NULL);
    }
}

Report *lid_lab_reach(LabBeam *left, LabBeam *right, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    ReachRequest request;
    add_reach_options(&set, &request);
    LampPair pair;
    if (!options_parse(&set, options, error) ||
        !detection_check_settings(&request.detection, error) ||
        !beams_mount(left, right, request.mount, &pair, error)) {
        return NULL;
    }
    Histories histories = {0};
    Report *report = NULL;
    if (histories_add_pair(&histories, beam_history, left, right, error)) {
        Reach reach = reach_measure(&pair);
        if (reach_is_cut_short(&reach)) {
            lamp_warn(left->lamp, NULL, 0,
                      "the scan is too narrow for some figures of reach, width or glare, which may "
                      "be larger");
            lamp_tell_warnings(left->lamp);
        }
        Detection detection = detection_measure(&pair, &request.detection);
        Buffer text = {0};
        describe_text(&text, &reach);
        buffer_add_text(&text, "\n");
        detection_describe(&text, &detection);
        buffer_add_text(&text, "\n");
        histories_as_text(&text, &histories);
        json_t *json = reach_as_json(&reach, &detection);
        histories_add_to_json(json, &histories);
        report = report_create(true, json, text, error);
        if (report) {
            Title title = beams_title(left, right);
            add_tables(&report->tables, &reach, title, request.mount, &histories);
            detection_add_table(&report->tables, &detection, title.text);
            report_protect_beams(report, left, right);
        }
    }
    histories_free(&histories);
    return report;
}
