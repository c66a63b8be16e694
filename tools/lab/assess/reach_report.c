#include "tools/lab/assess/reach_report.h"

#include "tools/lab/drive/rig_options.h"

#include <math.h>
#include <stdio.h>

#define NARROW "scan_too_narrow"

static const char *const side_names[SIDE_COUNT] = {"left", "right"};
static const char *const clothes_names[CLOTHES_COUNT] = {"dark", "light"};

void add_detection_options(OptionSet *set, DetectionSettings *settings)
{
    *settings = detection_defaults();
    Viewing *viewing = &settings->viewing;
    const Option rows[] = {
        {"age", "YEARS", OPTION_NUMBER, &viewing->observer.age_years, "of our driver (40)",
         YOUNGEST_OBSERVER_YEARS, OLDEST_OBSERVER_YEARS},
        {"visibility-level", "LEVEL", OPTION_NUMBER, &settings->needed_level,
         "at which a pedestrian is seen (13.35)", 1, 1000},
        {"glance", "SECONDS", OPTION_NUMBER, &viewing->observer.glance_s,
         "how long the driver looks (0.2)", 0.01, 2},
        {"clothes", "DARK,LIGHT", OPTION_PAIR, &settings->reflectances,
         "their reflectances (0.05,0.4)", 0, 1},
        {"target-size", "METRES", OPTION_NUMBER, &viewing->target_size_m,
         "a disc of the pedestrian's area (0.93)", 0.1, 2},
        {"road-rl", "MCD/M2/LX", OPTION_NUMBER, &viewing->road_retro_mcd,
         "the road's retroreflection R_L (15)", 1, 500},
        {"oncoming", "METRES,CD", OPTION_PAIR, &settings->oncoming,
         "the car that dazzles, and each lamp's glare (50,500)", 0, 1e6},
    };
    OPTIONS_ADD(set, "Detecting a pedestrian (the defaults are typical values)", rows);
}

void add_reach_options(OptionSet *set, ReachRequest *request)
{
    const Option rows[] = {mount_option(&request->mount)};
    OPTIONS_ADD(set, NULL, rows);
    add_detection_options(set, &request->detection);
}

bool detection_check_settings(const DetectionSettings *settings, lid_error *error)
{
    Pair clothes = settings->reflectances;
    if (clothes.first > clothes.second) {
        return lid_fail(error, NULL, 0, "--clothes takes the darker first, not %g,%g",
                        clothes.first, clothes.second);
    }
    return settings->oncoming.first <= REACH_FARTHEST_M ||
           lid_fail(error, NULL, 0, "--oncoming takes a distance of at most %g m, not %g",
                    REACH_FARTHEST_M, settings->oncoming.first);
}

static json_t *range_as_json(DetectionRange range)
{
    return json_pack("{so sf sf}", "distance_m", json_number_or_null(detection_distance_m(range)),
                     "least_m", range.least_m, "most_m", range.most_m);
}

static json_t *detection_as_json(const Detection *detection)
{
    json_t *list = json_array();
    for (Side side = 0; side < SIDE_COUNT; side++) {
        for (Clothes clothes = 0; clothes < CLOTHES_COUNT; clothes++) {
            const PedestrianDetection *pedestrian = &detection->pedestrians[side][clothes];
            json_t *entry = json_pack("{ss sf}", "side", side_names[side], "reflectance",
                                      pedestrian->reflectance);
            json_object_update_new(entry, range_as_json(pedestrian->alone));
            json_object_set_new(entry, "in_glare", range_as_json(pedestrian->in_glare));
            json_array_append_new(list, entry);
        }
    }
    return list;
}

static json_t *basis_as_json(const DetectionSettings *settings)
{
    const Viewing *viewing = &settings->viewing;
    return json_pack(
        "{ss sf sf sf sf sf sf sf}", "note", VISIBILITY_CAVEAT, "age", viewing->observer.age_years,
        "visibility_level", settings->needed_level, "glance_s", viewing->observer.glance_s,
        "target_size_m", viewing->target_size_m, "road_rl_mcd_m2_lx", viewing->road_retro_mcd,
        "oncoming_m", settings->oncoming.first, "oncoming_cd", settings->oncoming.second);
}

json_t *reach_as_json(const Reach *reach, const Detection *detection)
{
    json_t *distances = json_array();
    json_t *widths = json_array();
    json_t *glare = json_array();
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        const double *metres = reach->distance_m[level];
        json_array_append_new(
            distances,
            json_pack("{sb sf sf sf sf}", NARROW, reach->is_distance_cut_short[level], "lx",
                      reach_levels_lx[level], "left_edge_m", metres[REACH_LEFT_EDGE], "lane_m",
                      metres[REACH_LANE], "right_edge_m", metres[REACH_RIGHT_EDGE]));
        for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
            json_array_append_new(
                widths, json_pack("{sb sf sf sf}", NARROW, reach->is_width_cut_short[level][i],
                                  "lx", reach_levels_lx[level], "distance_m", width_distances_m[i],
                                  "width_m", reach->width_m[level][i]));
        }
    }
    for (size_t i = 0; i < GLARE_DISTANCES; i++) {
        json_array_append_new(glare, json_pack("{sb sf sf}", NARROW, reach->is_glare_cut_short,
                                               "distance_m", glare_distances_m[i], "lx",
                                               reach->glare_lx[i]));
    }
    return json_pack("{so so so s{sf sf} so so}", "reach", distances, "widths", widths, "glare",
                     glare, "worst_glare", "distance_m", reach->worst_glare_m, "lx",
                     reach->worst_glare_lx, "detection", detection_as_json(detection),
                     "detection_basis", basis_as_json(&detection->settings));
}

DetectionText detection_range_text(DetectionRange range)
{
    DetectionText out = {"unknown"};
    if (range.most_m == 0) {
        out = (DetectionText){"not seen"};
    } else if (!isnan(detection_distance_m(range))) {
        snprintf(out.text, sizeof out.text, "%.1f m", range.least_m);
    } else if (range.least_m > 0) {
        snprintf(out.text, sizeof out.text, "over %.1f m", range.least_m);
    } else if (!detection_has_no_upper_bound(range)) {
        snprintf(out.text, sizeof out.text, "under %.1f m", range.most_m);
    }
    return out;
}

static bool has_open_range(const Detection *detection)
{
    bool is_open = false;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        for (Clothes clothes = 0; clothes < CLOTHES_COUNT; clothes++) {
            const PedestrianDetection *pedestrian = &detection->pedestrians[side][clothes];
            is_open |= isnan(detection_distance_m(pedestrian->alone)) ||
                       isnan(detection_distance_m(pedestrian->in_glare));
        }
    }
    return is_open;
}

void detection_describe_basis(Buffer *out, const Detection *detection)
{
    const DetectionSettings *settings = &detection->settings;
    const Viewing *viewing = &settings->viewing;
    buffer_add_text(out, "Detection is " VISIBILITY_CAVEAT ".\n");
    buffer_printf(out, "It takes a level of %g, a driver of %g years and a glance of %g s;\n",
                  settings->needed_level, viewing->observer.age_years, viewing->observer.glance_s);
    buffer_printf(out, "a target of %g m, seen at the legs before a road of %g mcd/m²/lx;\n",
                  viewing->target_size_m, viewing->road_retro_mcd);
    buffer_printf(out, "and for glare, an oncoming car at %g m with %g cd from each lamp.\n",
                  settings->oncoming.first, settings->oncoming.second);
    if (has_open_range(detection)) {
        buffer_add_text(out, "Over, under or unknown: the lamps were not measured toward every "
                             "place that counts.\n");
    }
}

void detection_describe(Buffer *out, const Detection *detection)
{
    buffer_printf(out, "%-18s %14s %14s %14s %14s\n", "Pedestrian seen at", "Left edge", "in glare",
                  "Right edge", "in glare");
    for (Clothes clothes = 0; clothes < CLOTHES_COUNT; clothes++) {
        buffer_printf(out, "%-5s clothes %2.0f %%", clothes_names[clothes],
                      100 * detection->pedestrians[SIDE_LEFT][clothes].reflectance);
        for (Side side = 0; side < SIDE_COUNT; side++) {
            const PedestrianDetection *pedestrian = &detection->pedestrians[side][clothes];
            buffer_printf(out, " %14s %14s", detection_range_text(pedestrian->alone).text,
                          detection_range_text(pedestrian->in_glare).text);
        }
        buffer_add_text(out, "\n");
    }
    detection_describe_basis(out, detection);
}

/* A bound is text, so that no formula in a workbook takes it for a distance. */
static void add_range_cell(ResultTables *tables, DetectionRange range)
{
    double distance_m = detection_distance_m(range);
    if (isnan(distance_m)) {
        result_text(tables, detection_range_text(range).text);
        result_mark(tables, MARK_DOUBTFUL);
    } else {
        result_number(tables, distance_m, 1);
    }
}

void detection_add_table(ResultTables *tables, const Detection *detection, const char *title)
{
    result_table_add(tables, "Detection");
    result_note(tables, "Where a pedestrian is first seen: %s", title);
    RESULT_HEADINGS(tables, "Edge", "Clothes", "Reflectance", "Distance, m", "In glare, m");
    for (Side side = 0; side < SIDE_COUNT; side++) {
        for (Clothes clothes = 0; clothes < CLOTHES_COUNT; clothes++) {
            const PedestrianDetection *pedestrian = &detection->pedestrians[side][clothes];
            result_row(tables);
            result_text(tables, side_names[side]);
            result_text(tables, clothes_names[clothes]);
            result_number(tables, pedestrian->reflectance, 2);
            add_range_cell(tables, pedestrian->alone);
            add_range_cell(tables, pedestrian->in_glare);
        }
    }
    Buffer basis = {0};
    detection_describe_basis(&basis, detection);
    result_note_lines(tables, &basis);
    buffer_free(&basis);
}
