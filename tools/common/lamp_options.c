#include "tools/common/lamp_options.h"

#include "core/road.h"
#include "formats/base/number.h"
#include "formats/drive/weights_read.h"
#include "tools/common/console.h"

/* Stays in the geometry unless an option gives one. */
#define GEOMETRY_NOT_GIVEN ((Geometry)(GEOMETRY_B + 1))

void add_read_options(CommandLine *line, LampOptions *options)
{
    ReadOptions *read = &options->read;
    CsvOptions *csv = &read->csv;
    csv->geometry = GEOMETRY_NOT_GIVEN;
    csv->geometry_is_given = true; /* until read_options_of finds that it was not */
    const Option reading[] = {
        {"modes", "FILE", OPTION_TEXT, &read->modes_path, "the modes table, if not modes.csv"},
        {"c-axis", "level|nadir", OPTION_CHOICE, &read->c_axis,
         "type C stands level, or aims gamma = 0 forward", C_AXIS_LEVEL},
        {"csv-geometry", "a|b", OPTION_CHOICE, &csv->geometry,
         "the goniometer type of a CSV (as stated, or a)"},
        {"across", "h|v", OPTION_CHOICE, &csv->across, "the angle in a matrix's header", ACROSS_H},
        {"columns", "NAMES", OPTION_TEXT, &csv->columns, "a list's columns, such as V,H,cd"},
        {"decimal", "point|comma", OPTION_CHOICE, &csv->decimal, "the decimal mark", DECIMAL_POINT},
        {"unit", "cd|kcd|mcd|lx", OPTION_CHOICE, &csv->unit, "the unit of a CSV's values", UNIT_CD},
        {"distance", "METRES", OPTION_NUMBER, &csv->distance_m, "a CSV holds lux at this distance",
         0.01, 1000},
        {"fill-holes", NULL, OPTION_FLAG, &read->fill_holes, "interpolate missing readings"},
        {"dataset", "NAME", OPTION_TEXT, &read->datasets.values, "an HDF5 file's stack of values"},
        {"h-dataset", "NAME", OPTION_TEXT, &read->datasets.h, "its H angles"},
        {"v-dataset", "NAME", OPTION_TEXT, &read->datasets.v, "its V angles"},
        {"order", "LETTERS", OPTION_TEXT, &read->datasets.order, "its dimensions, such as svh"},
        {"threads", "N", OPTION_INTEGER, &read->workers.count, "how many cores to use (all)", 1,
         MAX_WORKERS},
    };
    Corrections *fix = &read->corrections;
    const Option correcting[] = {
        {"dark", "FILE", OPTION_TEXT, &fix->dark_path, "subtract this dark scan from each source"},
        {"scale", "FACTOR", OPTION_NUMBER, &fix->scale, "multiply every value", 1e-9, 1e9},
        {"transpose", NULL, OPTION_FLAG, &fix->transpose, "swap H and V"},
        {"flip-h", NULL, OPTION_FLAG, &fix->flip_h, "mirror left and right"},
        {"flip-v", NULL, OPTION_FLAG, &fix->flip_v, "mirror up and down"},
        {"roll", "DEGREES", OPTION_NUMBER, &fix->roll_deg,
         "turn about the axis, clockwise for the driver", -360, 360},
        {"aim", "H,V", OPTION_ANGLES, &options->aim, "turn the lamp's axis to point there", -180,
         180},
    };
    COMMAND_LINE_ADD(line, "Reading lab files (see lid-input(7))", reading);
    COMMAND_LINE_ADD(line, "Corrections, applied in this order", correcting);
}

void add_beam_options(CommandLine *line, LampOptions *options)
{
    const Option choosing[] = {
        {"mode", "NAME", OPTION_TEXT, &options->mode, "a mode, or all (the first mode)"},
        {"source", "NAME", OPTION_TEXT, &options->source, "one source at full current"},
        {"weights", "FILE", OPTION_TEXT, &options->weights_path, "a table of source,weight"},
    };
    COMMAND_LINE_ADD(line, "Choosing the beam", choosing);
}

ReadOptions read_options_of(const LampOptions *options)
{
    ReadOptions read = options->read;
    read.corrections.aim = (Angles){options->aim.first, options->aim.second};
    if (read.csv.geometry == GEOMETRY_NOT_GIVEN) {
        read.csv.geometry = GEOMETRY_A;
        read.csv.geometry_is_given = false;
    }
    read.workers.progress = console_progress;
    return read;
}

static bool check_mode(const Lamp *lamp, const char *mode, const char *path, lid_error *error)
{
    if (lamp_find_mode(lamp, mode) || strcmp(mode, MODE_ALL) == 0) {
        return true;
    }
    Buffer known = {0};
    for (size_t i = 0; i < lamp->modes.count; i++) {
        buffer_printf(&known, "%s, ", lamp->modes.items[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, path, 0, "no mode \"%.60s\"; the modes are %s" MODE_ALL,
                  mode, buffer_text(&known));
    buffer_free(&known);
    return false;
}

bool chosen_beams_have_mode(const ChosenBeam *const *beams, size_t count, const char *mode,
                            const char *path, lid_error *error)
{
    for (size_t i = 1; mode && i < count; i++) {
        if (lamp_find_mode(&beams[i]->lamp, mode)) {
            return true;
        }
    }
    return !mode || check_mode(&beams[0]->lamp, mode, path, error);
}

bool chosen_beam_set_mode(ChosenBeam *beam, const char *mode, lid_error *error)
{
    const Lamp *lamp = &beam->lamp;
    if (!check_mode(lamp, mode, NULL, error)) {
        return false;
    }
    const Mode *found = lamp_find_mode(lamp, mode);
    for (size_t i = 0; i < lamp->sources.count; i++) {
        beam->weights[i] = found ? found->weights[i] : 1;
    }
    beam->kind = CHOSEN_MODE;
    beam->mode = found ? (size_t)(found - lamp->modes.items) : lamp->modes.count;
    snprintf(beam->label, sizeof beam->label, "mode %s", mode);
    return true;
}

const char *chosen_beam_mode_name(const ChosenBeam *beam)
{
    return beam->mode < beam->lamp.modes.count ? beam->lamp.modes.items[beam->mode].name : MODE_ALL;
}

void chosen_beam_follow(ChosenBeam *beam, const ChosenBeam *leader)
{
    const char *mode = chosen_beam_mode_name(leader);
    if (beam->kind == CHOSEN_MODE && beam->lamp.modes.count > 0 && leader->lamp.modes.count > 0 &&
        !chosen_beam_set_mode(beam, mode, NULL)) {
        console_say("warning: %s has no mode \"%s\", and is taken in its mode \"%s\"",
                    beam->lamp.name, mode, chosen_beam_mode_name(beam));
    }
}

void chosen_beam_set_source(ChosenBeam *beam, size_t source)
{
    memset(beam->weights, 0, beam->lamp.sources.count * sizeof *beam->weights);
    beam->weights[source] = 1;
    beam->kind = CHOSEN_SOURCE;
    beam->source = source;
    snprintf(beam->label, sizeof beam->label, "source %s", beam->lamp.sources.items[source].name);
}

static bool choose_source(ChosenBeam *beam, const char *name, const char *path, lid_error *error)
{
    enum {
        MOST_LISTED = 8
    };
    const Lamp *lamp = &beam->lamp;
    for (size_t i = 0; i < lamp->sources.count; i++) {
        if (strcmp(lamp->sources.items[i].name, name) == 0) {
            chosen_beam_set_source(beam, i);
            return true;
        }
    }
    Buffer known = {0};
    for (size_t i = 0; i + 1 < lamp->sources.count && i <= MOST_LISTED; i++) {
        buffer_printf(&known, "%s, ", i < MOST_LISTED ? lamp->sources.items[i].name : "...");
    }
    lid_error_set(error, LID_ERROR_INPUT, path, 0, "no source \"%.60s\"; the sources are %s%s",
                  name, buffer_text(&known), lamp->sources.items[lamp->sources.count - 1].name);
    buffer_free(&known);
    return false;
}

static const char *mode_for(const Lamp *lamp, const LampOptions *options)
{
    if (lamp->modes.count == 0) {
        return options->mode && !options->has_partner ? options->mode : MODE_ALL;
    }
    return options->mode ? options->mode : lamp->modes.items[0].name;
}

static bool choose(ChosenBeam *beam, const char *path, const LampOptions *options, lid_error *error)
{
    Lamp *lamp = &beam->lamp;
    beam->weights = calloc(lamp->sources.count, sizeof *beam->weights);
    if (!beam->weights) {
        return lid_fail_memory(error);
    }
    if (options->source) {
        return choose_source(beam, options->source, path, error);
    }
    if (options->weights_path) {
        Span stem = path_stem(options->weights_path);
        beam->kind = CHOSEN_WEIGHTS;
        snprintf(beam->label, sizeof beam->label, "weights %.*s", SPAN_QUOTE(stem));
        return weights_read(lamp, options->weights_path, beam->weights, error);
    }
    const char *mode = mode_for(lamp, options);
    return check_mode(lamp, mode, path, error) && chosen_beam_set_mode(beam, mode, error);
}

bool chosen_beam_open(ChosenBeam *beam, const char *path, const LampOptions *options,
                      lid_error *error)
{
    *beam = (ChosenBeam){0};
    if (!!options->mode + !!options->source + !!options->weights_path > 1) {
        return lid_fail(error, NULL, 0, "give only one of --mode, --source and --weights");
    }
    ReadOptions read = read_options_of(options);
    bool ok = lamp_open(&beam->lamp, path, &read, error) && choose(beam, path, options, error);
    console_warnings(&beam->lamp);
    return ok;
}

void chosen_beam_free(ChosenBeam *beam)
{
    lamp_free(&beam->lamp);
    free(beam->weights);
    beam->weights = NULL;
}

bool parse_tolerance(const char *text, lid_tolerance *tolerance, lid_error *error)
{
    if (!text) {
        return true;
    }
    Span absolute = span_of(text);
    Span share = span_take_until(&absolute, ',');
    span_take_suffix(&share, "%");
    span_take_suffix(&absolute, "cd");
    double percent = 0;
    bool ok = number_parse(share, &percent) && percent >= 0 && percent <= 50;
    *tolerance = (lid_tolerance){percent / 100, percent / 10};
    ok = ok && (absolute.size == 0 || number_parse(absolute, &tolerance->absolute_cd));
    return (ok && tolerance->absolute_cd >= 0 && tolerance->absolute_cd <= 1000) ||
           lid_fail(error, NULL, 0,
                    "--tolerance takes PERCENT (0 to 50) or PERCENT,CD (to 1000), not \"%.60s\"",
                    text);
}

Option mount_option(Pair *mount)
{
    *mount = (Pair){MOUNT_HEIGHT_M, MOUNT_SPACING_M};
    return (Option){
        "mount", "HEIGHT,SPACING", OPTION_PAIR, mount, "of the lamps, in m (0.65,1.4)", 0, 10};
}
