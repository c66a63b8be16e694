/* lid_plot_beams: from options and beams to one of the plots. */
#include "tools/plot/requests/beam_plots.h"

#include "formats/base/number.h"
#include "formats/lamp/beam_names.h"
#include "formats/lamp/lamp_colour.h"
#include "tools/lab/beams.h"
#include "tools/lab/check/rule_options.h"
#include "tools/plot/source_regions.h"

typedef enum PlotKind {
    PLOT_CANDELA,
    PLOT_ROAD,
    PLOT_CUT,
    PLOT_GRADIENT,
    PLOT_SOURCES,
    PLOT_COLOUR,
    PLOT_CIE
} PlotKind;

typedef enum ScaleKind {
    SCALE_LOGARITHMIC,
    SCALE_LINEAR
} ScaleKind;

typedef struct PlotRequest {
    RuleOptions rules;
    PlotKind kind;
    ScaleKind scale;
    const char *title, *levels;
    Pair mount, h_deg, v_deg, ahead_m, scale_range;
    Angles at;
    const char *path;
    LabBeam *const *beams;
    size_t beam_count;
} PlotRequest;

static void add_plot_options(OptionSet *set, PlotRequest *request)
{
    const Option rows[] = {
        {"kind", "candela|road|cut|gradient|sources|colour|cie", OPTION_CHOICE, &request->kind,
         "what to draw (candela; road for two lamps; cut for more)"},
        {"title", "TEXT", OPTION_TEXT, &request->title,
         "above the picture (the lamp's name and mode)"},
        {"h-range", "FROM,TO", OPTION_RANGE, &request->h_deg,
         "the degrees shown (where the light is)", -180, 180},
        {"v-range", "FROM,TO", OPTION_RANGE, &request->v_deg,
         "the degrees shown (where the light is)", -90, 90},
        {"road-range", "FROM,TO", OPTION_RANGE, &request->ahead_m,
         "the metres shown (as far as 1 lx)", 0, 2000},
        {"scale-kind", "log|linear", OPTION_CHOICE, &request->scale, "of the candela or lux (log)"},
        {"scale-range", "FROM,TO", OPTION_RANGE, &request->scale_range,
         "cd, or lx on the road (to suit the beam)", 0, MAX_INTENSITY_CD},
        {"levels", "A,B,...", OPTION_TEXT, &request->levels, "of the contours, in cd or lx"},
        {"at", "H,V", OPTION_ANGLES, &request->at, "where the cuts cross (the peak)", -180, 180},
        {"scan", "H", OPTION_NUMBER, &request->at.h_deg,
         "where the gradient is taken (the rule set's, or -2.5)", -180, 180},
        mount_option(&request->mount),
    };
    OPTIONS_ADD(set, NULL, rows);
    add_rule_options(set, &request->rules);
}

void describe_plot_options(OptionSet *set)
{
    add_plot_options(set, &(PlotRequest){0});
}

static bool check_scopes(const PlotRequest *request, const OptionSet *set, lid_error *error)
{
    PlotKind kind = request->kind;
    bool is_road = kind == PLOT_ROAD;
    bool has_rules = request->rules.name != NULL;
    bool has_angles = !is_road && kind != PLOT_CIE;
    bool has_scale = kind != PLOT_SOURCES && kind != PLOT_CIE;
    const OptionScope scopes[] = {
        {"h-range", has_angles && kind != PLOT_GRADIENT, "--kind candela, colour, cut and sources"},
        {"v-range", has_angles, "--kind candela, colour, cut, gradient and sources"},
        {"road-range", is_road, "--kind road"},
        {"mount", is_road, "--kind road"},
        {"at", kind == PLOT_CUT, "--kind cut"},
        {"scan", kind == PLOT_GRADIENT, "--kind gradient"},
        {"levels", kind == PLOT_CANDELA || is_road, "--kind candela and road"},
        {"scale-kind", has_scale && kind != PLOT_COLOUR, "--kind candela, road, cut and gradient"},
        {"scale-range", has_scale, "--kind candela, colour, road, cut and gradient"},
        {"rules", kind == PLOT_CANDELA || kind == PLOT_GRADIENT, "--kind candela and gradient"},
        {"left-hand", has_rules, "--rules"},
        {"led", has_rules, "--rules"},
        {"side", has_rules, "--rules"},
        {"low-mounted", has_rules, "--rules"},
        {"production", has_rules, "--rules"},
    };
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error);
}

static bool check_request(PlotRequest *request, const OptionSet *set, lid_error *error)
{
    static const size_t most_beams[] = {1, 2, MOST_PLOT_BEAMS, MOST_PLOT_BEAMS, 1, 1, 1};
    if (request->beam_count > 1 && !options_have(set, "kind")) {
        request->kind = request->beam_count == 2 ? PLOT_ROAD : PLOT_CUT;
    }
    if (request->beam_count == 0 || request->beam_count > most_beams[request->kind]) {
        return lid_fail(error, NULL, 0,
                        "only --kind road takes two lamps, and cut and gradient take several; "
                        "`lidpack compare` puts designs side by side");
    }
    if (options_have(set, "scale-range") && request->scale == SCALE_LOGARITHMIC &&
        request->scale_range.first <= 0) {
        return lid_fail(error, NULL, 0,
                        "--scale-range must start above 0, or take --scale-kind linear");
    }
    return check_scopes(request, set, error);
}

/* "1,3,10". They must rise, which also shows up a comma between thousands. */
static bool parse_levels(const char *text, Levels *levels, lid_error *error)
{
    Span rest = span_of(text);
    do {
        double least = levels->count > 0 ? levels->values[levels->count - 1] : 0;
        double level = 0;
        if (!number_parse(span_trim(span_take_until(&rest, ',')), &level) || level <= least) {
            return lid_fail(error, NULL, 0,
                            "--levels takes rising numbers above 0, such as 100,500,2000, and not "
                            "\"%.60s\"",
                            text);
        }
        if (levels->count == MOST_LEVELS) {
            return lid_fail(error, NULL, 0, "--levels takes at most %d levels", MOST_LEVELS);
        }
        levels->values[levels->count++] = level;
    } while (rest.size > 0);
    return true;
}

bool beams_protect_inputs(LabBeam *const *beams, size_t count, const char *path, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = !beams[i] || lamp_protect_inputs(beams[i]->lamp, path, error);
    }
    return ok;
}

static bool write_titled(const PlotRequest *request, Plot plot, Title usual_title, lid_error *error)
{
    static const PlotFunction plots[] = {plot_candela, plot_road,   plot_cuts,        plot_gradient,
                                         plot_sources, plot_colour, plot_chromaticity};
    plot.title = request->title ? request->title : usual_title.text;
    plot.draw = plots[request->kind];
    return beams_protect_inputs(request->beams, request->beam_count, request->path, error) &&
           plot_write(&plot, request->path, error);
}

static LabBeam *right_beam(const PlotRequest *request)
{
    return request->beam_count > 1 ? request->beams[1] : NULL;
}

/* Two lamps might be two designs, so the title says that they are taken as one car's. */
static Title pair_title(LabBeam *left, LabBeam *right)
{
    if (!right || right->lamp == left->lamp) {
        return beams_title(left, right);
    }
    BeamNames names = beam_names((LabBeam *[]){left, right}, 2);
    Title title;
    snprintf(title.text, sizeof title.text, "One car's two lamps. Left: %.170s; right: %.170s",
             names.of_beam[0].text, names.of_beam[1].text);
    return title;
}

/* For the plots of one lamp, or of a left and a right one. */
static bool write_for_pair(const PlotRequest *request, Plot plot, lid_error *error)
{
    LabBeam *left = request->beams[0];
    Histories histories = {0};
    plot.histories = &histories;
    bool ok = histories_add_pair(&histories, beam_history, left, right_beam(request), error) &&
              write_titled(request, plot, pair_title(left, right_beam(request)), error);
    histories_free(&histories);
    return ok;
}

static bool draw_map(const PlotRequest *request, Plot plot, lid_error *error)
{
    CheckResult check;
    if (!beams_mount(request->beams[0], right_beam(request), request->mount, &plot.lamps, error)) {
        return false;
    }
    if (plot.rules) {
        if (!check_beam(plot.lamps.left, plot.rules, false, &check, error)) {
            return false;
        }
        plot.check = &check;
        rules_warn_of_mode(plot.rules, request->beams[0]);
    }
    return write_for_pair(request, plot, error);
}

static bool draw_curves(const PlotRequest *request, Plot plot, lid_error *error)
{
    if (plot.rules && !plot.rules->has_cut_off) {
        return lid_fail(error, request->rules.name, 0, "this rule set has no cut-off");
    }
    BeamNames names = beam_names(request->beams, request->beam_count);
    Histories histories = {0};
    plot.histories = &histories;
    bool ok = true;
    for (size_t i = 0; ok && i < request->beam_count; i++) {
        LabBeam *beam = request->beams[i];
        plot.beams[plot.beam_count++] = (PlotBeam){names.of_beam[i].text, &beam->table};
        if (plot.rules) {
            rules_warn_of_mode(plot.rules, beam);
        }
        ok = beam_table(beam, error) &&
             histories_add_beam(&histories, names.of_beam[i].text, beam, error);
    }
    ok = ok && write_titled(request, plot, names.title, error);
    histories_free(&histories);
    return ok;
}

static bool draw_sources(const PlotRequest *request, Plot plot, lid_error *error)
{
    SourceRegions map = {0};
    plot.sources = &map;
    bool ok = source_regions_create(&map, request->beams[0], error) &&
              write_for_pair(request, plot, error);
    source_regions_free(&map);
    return ok;
}

static bool draw_colours(const PlotRequest *request, Plot plot, lid_error *error)
{
    LabBeam *beam = request->beams[0];
    if (!lamp_has_colour(beam->lamp)) {
        return lid_fail(error, beam->lamp->path, 0,
                        "this lamp has no colour; --colours gives it some, as lid-colour(7) says");
    }
    ColourTable table = {0};
    plot.colours = &table;
    bool ok = beams_mount(beam, NULL, request->mount, &plot.lamps, error) &&
              beam_colour_table(beam, &table, error) && write_for_pair(request, plot, error);
    colour_table_free(&table);
    return ok;
}

static Range range_of(Pair pair)
{
    return (Range){pair.first, pair.second};
}

static bool draw(const PlotRequest *request, const OptionSet *set, lid_error *error)
{
    static bool (*const drawers[])(const PlotRequest *, Plot, lid_error *) = {
        draw_map, draw_map, draw_curves, draw_curves, draw_sources, draw_colours, draw_colours};
    bool has_place = options_have(set, "at") || options_have(set, "scan");
    RuleSet rules;
    Plot plot = {
        .h_deg = range_of(request->h_deg),
        .v_deg = range_of(request->v_deg),
        .ahead_m = range_of(request->ahead_m),
        .scale = range_of(request->scale_range),
        .is_linear = request->scale == SCALE_LINEAR,
        .cut_at = has_place ? &request->at : NULL,
        .rules = request->rules.name ? &rules : NULL,
    };
    if ((request->levels && !parse_levels(request->levels, &plot.levels, error)) ||
        (plot.rules && !rule_options_read(&request->rules, &rules, error))) {
        return false;
    }
    if (plot.rules) {
        lamp_add_input(request->beams[0]->lamp, request->rules.name);
        rules_warn_of_reading(&rules, request->beams[0]->lamp);
        rules_warn_of_idle_options(&rules, set, request->beams[0]->lamp);
    }
    return drawers[request->kind](request, plot, error);
}

bool beams_plot(LabBeam *const *beams, size_t count, const char *path, lid_lab_options options,
                lid_error *error)
{
    OptionSet set = {0};
    PlotRequest request = {.path = path, .beams = beams, .beam_count = count};
    add_plot_options(&set, &request);
    return options_parse(&set, options, error) && check_request(&request, &set, error) &&
           draw(&request, &set, error);
}
