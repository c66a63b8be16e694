#include "formats/lamp/lamp_colour.h"
#include "tools/lab/check/rule_options.h"
#include "tools/lidpack/compared_beams.h"
#include "tools/plot/source_regions.h"

static const Help help = {
    .usage = "lidpack plot LAMP [LAMP...] -o OUT.{png,svg,pdf}",
    .about = "Draws the isocandela diagram, the isolux plot of a pair, cuts, the cut-off's\n"
             "gradient, the map of the sources, or the beam's colour. Cuts and the gradient\n"
             "compare several lamps or beams. See lidpack-plot(1).",
    .examples = {"lidpack plot lamp.lid --rules r112-b-low -o beam.png",
                 "lidpack plot lamp.lid --kind road --mode high -o road.pdf",
                 "lidpack plot lamp.lid --kind cut --mode low --mode high -o cuts.svg"},
    .most_used = "output kind mode rules h-range v-range",
};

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
    const char *output, *title, *levels;
    Pair mount, h_deg, v_deg, ahead_m, scale_range;
    Angles at;
} PlotRequest;

static bool check_scopes(const PlotRequest *request, const CommandLine *line, lid_error *error)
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
        {"mirror-right", kind == PLOT_ROAD, "--kind road"},
        {"left-hand", has_rules, "--rules"},
        {"led", has_rules, "--rules"},
        {"side", has_rules, "--rules"},
        {"low-mounted", has_rules, "--rules"},
    };
    return options_check_scopes(&line->set, scopes, COUNT_OF(scopes), error);
}

static bool check_request(PlotRequest *request, const CommandLine *line, lid_error *error)
{
    static const size_t most_lamps[] = {1, 2, MOST_PLOT_BEAMS, MOST_PLOT_BEAMS, 1, 1, 1};
    size_t lamp_count = line->operand_count + command_line_has(line, "mirror-right");
    if (lamp_count > 1 && !command_line_has(line, "kind")) {
        request->kind = lamp_count == 2 ? PLOT_ROAD : PLOT_CUT;
    }
    if (line->operand_count > most_lamps[request->kind]) {
        return lid_fail(error, NULL, 0,
                        "only --kind road takes two lamps, and cut and gradient take several; "
                        "`lidpack diff` maps the difference of two");
    }
    if (!request->output) {
        return lid_fail(error, NULL, 0, "name the picture with -o OUT.png, .svg or .pdf");
    }
    if (command_line_has(line, "scale-range") && request->scale == SCALE_LOGARITHMIC &&
        request->scale_range.first <= 0) {
        return lid_fail(error, NULL, 0,
                        "--scale-range must start above 0, or take --scale-kind linear");
    }
    return check_scopes(request, line, error);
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

static bool write_plot(const PlotRequest *request, const Job *job, Plot plot, Title usual_title,
                       lid_error *error)
{
    static const PlotFunction plots[] = {plot_candela, plot_road,   plot_cuts,        plot_gradient,
                                         plot_sources, plot_colour, plot_chromaticity};
    plot.title = request->title ? request->title : usual_title.text;
    if (request->rules.name) {
        lamp_add_input(job->lamps[0], request->rules.name);
    }
    plot.draw = plots[request->kind];
    return job_write_plot(job, plot_with_footnote, &plot, request->output, error);
}

/* For the plots of the job's own one or two beams. */
static bool write_job_plot(const PlotRequest *request, const Job *job, Plot plot, lid_error *error)
{
    Histories histories = {0};
    plot.histories = &histories;
    bool ok = histories_add_pair(&histories, beam_history, job->beams[0], job->beams[1], error) &&
              write_plot(request, job, plot, beams_title(job->beams[0], job->beams[1]), error);
    histories_free(&histories);
    return ok;
}

static bool draw_map(const PlotRequest *request, Job *job, Plot plot, lid_error *error)
{
    CheckResult check;
    if (!job_open(job, error) ||
        !beams_mount(job->beams[0], job->beams[1], request->mount, &plot.lamps, error)) {
        return false;
    }
    if (plot.rules) {
        if (!check_beam(plot.lamps.left, plot.rules, false, &check, error)) {
            return false;
        }
        plot.check = &check;
        rules_warn_of_mode(plot.rules, job->beams[0]);
    }
    return write_job_plot(request, job, plot, error);
}

static bool draw_curves(const PlotRequest *request, Job *job, Plot plot, lid_error *error)
{
    if (plot.rules && !plot.rules->has_cut_off) {
        return lid_fail(error, request->rules.name, 0, "this rule set has no cut-off");
    }
    ComparedBeams compared = {0};
    Histories histories = {0};
    plot.histories = &histories;
    bool ok = job_open_lamps(job, error) && compared_beams_choose(&compared, job, error);
    for (size_t i = 0; ok && i < compared.count; i++) {
        plot.beams[plot.beam_count++] =
            (PlotBeam){compared.names[i].text, &compared.beams[i]->table};
        if (plot.rules) {
            rules_warn_of_mode(plot.rules, compared.beams[i]);
        }
        ok = histories_add_beam(&histories, compared.names[i].text, compared.beams[i], error);
    }
    ok = ok && write_plot(request, job, plot, compared.title, error);
    histories_free(&histories);
    compared_beams_free(&compared);
    return ok;
}

static bool draw_sources(const PlotRequest *request, Job *job, Plot plot, lid_error *error)
{
    SourceRegions map = {0};
    plot.sources = &map;
    bool ok = job_open(job, error) && source_regions_create(&map, job->beams[0], error) &&
              write_job_plot(request, job, plot, error);
    source_regions_free(&map);
    return ok;
}

static bool draw_colours(const PlotRequest *request, Job *job, Plot plot, lid_error *error)
{
    if (!job_open(job, error) ||
        !beams_mount(job->beams[0], NULL, request->mount, &plot.lamps, error)) {
        return false;
    }
    LabBeam *beam = job->beams[0];
    if (!lamp_has_colour(beam->lamp)) {
        return lid_fail(error, beam->lamp->path, 0,
                        "this lamp has no colour; --colours gives it some, as lid-colour(7) says");
    }
    ColourTable table;
    plot.colours = &table;
    bool ok = beam_colour_table(beam, &table, error) && write_job_plot(request, job, plot, error);
    colour_table_free(&table);
    return ok;
}

static Range range_of(Pair pair)
{
    return (Range){pair.first, pair.second};
}

static bool draw(const PlotRequest *request, Job *job, lid_error *error)
{
    bool has_place = command_line_has(&job->line, "at") || command_line_has(&job->line, "scan");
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
        (plot.rules && !(rule_options_read(&request->rules, &rules, error) &&
                         lamp_options_aim_by(&job->lamp, &job->line, &rules, error)))) {
        return false;
    }
    if (plot.rules) {
        command_line_warn_of_idle_limits(&job->line, &rules);
        command_line_warn_of_idle_mirroring(&job->line, &rules);
    }
    if (request->kind == PLOT_CUT || request->kind == PLOT_GRADIENT) {
        return draw_curves(request, job, plot, error);
    }
    bool ok =
        request->kind == PLOT_COLOUR || request->kind == PLOT_CIE
            ? draw_colours(request, job, plot, error)
            : (request->kind == PLOT_SOURCES ? draw_sources : draw_map)(request, job, plot, error);
    if (ok && job_named_beam_count(job) > 1) {
        console_say("warning: only the last beam named is drawn; --kind cut draws several");
    }
    return ok;
}

ExitStatus command_plot(int argc, char **argv, lid_error *error)
{
    PlotRequest request = {0};
    Job job = {.line = {help, 1, MOST_JOB_LAMPS}, .takes_pair = true, .compares_beams = true};
    const Option options[] = {
        {"output", "FILE", OPTION_TEXT, &request.output, "the picture to write"},
        {"kind", "candela|road|cut|gradient|sources|colour|cie", OPTION_CHOICE, &request.kind,
         "what to draw (candela; road for two lamps; cut for more)"},
        {"title", "TEXT", OPTION_TEXT, &request.title, "(the lamp's name and mode)"},
        {"h-range", "FROM,TO", OPTION_RANGE, &request.h_deg, "degrees (where the light is)", -180,
         180},
        {"v-range", "FROM,TO", OPTION_RANGE, &request.v_deg, "degrees (where the light is)", -90,
         90},
        {"road-range", "FROM,TO", OPTION_RANGE, &request.ahead_m, "metres (as far as 1 lx)", 0,
         2000},
        {"scale-kind", "log|linear", OPTION_CHOICE, &request.scale, "of the candela or lux (log)"},
        {"scale-range", "FROM,TO", OPTION_RANGE, &request.scale_range,
         "cd, or lx on the road (to suit the beam)", 0, MAX_INTENSITY_CD},
        {"levels", "A,B,...", OPTION_TEXT, &request.levels, "of the contours, in cd or lx"},
        {"at", "H,V", OPTION_ANGLES, &request.at, "where the cuts cross (the peak)", -180, 180},
        {"scan", "H", OPTION_NUMBER, &request.at.h_deg,
         "where the gradient is taken (the rule set's, or -2.5)", -180, 180},
        mount_option(&request.mount),
    };
    COMMAND_LINE_ADD(&job.line, "Options", options);
    add_rule_options(&job.line.set, &request.rules);
    command_line_pass_on(&job.line, NULL);

    bool ok = job_parse(&job, argc, argv, error) && check_request(&request, &job.line, error) &&
              draw(&request, &job, error);
    job_free(&job);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
