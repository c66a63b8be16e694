#include "tools/lab/handling.h"

#include "base/maths.h"
#include "formats/base/text.h"
#include "formats/drive/weights_read.h"
#include "formats/lamp/history.h"
#include "formats/tables/colours_read.h"
#include "photometry/resample.h"
#include "tools/lab/assess/cut_off.h"
#include "tools/lab/assess/elbow.h"
#include "tools/lab/loading/lamp_load.h"

/* UN R112 and FMVSS 108 both ask for this gradient, so that a lamp can be aimed. */
#define AIMABLE_SHARPNESS 0.13
/* The flank of UMTRI's median high beam has 0.04, and the cut-off of their low beam 0.06. */
#define LEAST_SHARPNESS 0.05

void add_handling_options(OptionSet *set, Handling *handling)
{
    handling->cut_off = (Angles){-2.5, -0.57};
    const Option auto_aim[] = {
        {"auto-aim", NULL, OPTION_FLAG, &handling->auto_aim,
         "turn the lamp up or down, to put its cut-off in place"},
    };
    const Option rows[] = {
        {"aim-sideways", NULL, OPTION_FLAG, &handling->aim_sideways,
         "as --auto-aim, and put the cut-off's elbow at H = 0"},
        {"cut-off", "H,V", OPTION_ANGLES, &handling->cut_off,
         "the H at which to scan it, and the V at which it belongs (-2.5,-0.57)", -10, 10},
        {"aim-mode", "NAME", OPTION_TEXT, &handling->aim_mode,
         "the mode to aim by (low, or the first)"},
        {"prefix", "TEXT", OPTION_TEXTS, &handling->prefixes,
         "put before an input's source names; one for each input"},
        {"rename", "OLD=NEW", OPTION_TEXTS, &handling->renames,
         "rename sources, as in led_*=left_*; repeatable"},
    };
    if (!options_find(set, span_of(auto_aim->name), NULL)) {
        OPTIONS_ADD(set, NULL, auto_aim);
    }
    OPTIONS_ADD(set, NULL, rows);
}

bool handling_check(const Handling *handling, const OptionSet *set, size_t input_count,
                    lid_error *error)
{
    bool aims = handling->auto_aim || handling->aim_sideways;
    const char *aiming = "aiming a lamp: --aim-sideways, or --auto-aim outside check";
    const OptionScope scopes[] = {{"cut-off", aims, aiming}, {"aim-mode", aims, aiming}};
    size_t count = handling->prefixes.count;
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error) &&
           (count == 0 || count == input_count ||
            lid_fail(error, NULL, 0, "give --prefix once for each input: there are %zu for %zu",
                     count, input_count));
}

/* The text before and after a star. */
typedef struct Pattern {
    Span before, after;
    bool has_star;
} Pattern;

static Pattern pattern_of(Span text)
{
    Pattern pattern = {.after = text, .has_star = span_has(text, '*')};
    pattern.before = span_take_until(&pattern.after, '*');
    return pattern;
}

static bool match(Pattern pattern, Span name, Span *starred)
{
    size_t fixed = pattern.before.size + pattern.after.size;
    if (pattern.has_star ? name.size < fixed : name.size != fixed) {
        return false;
    }
    *starred = (Span){name.start + pattern.before.size, name.size - fixed};
    return memcmp(name.start, pattern.before.start, pattern.before.size) == 0 &&
           memcmp(starred->start + starred->size, pattern.after.start, pattern.after.size) == 0;
}

static bool rename_source(LampSource *source, Pattern to, Span starred, lid_error *error)
{
    Buffer name = {0};
    buffer_add(&name, to.before.start, to.before.size);
    buffer_add(&name, starred.start, to.has_star ? starred.size : 0);
    buffer_add(&name, to.after.start, to.after.size);
    char *clean = name.failed ? NULL : text_clean_copy(span_of(buffer_text(&name)));
    buffer_free(&name);
    if (!clean) {
        return lid_fail_memory(error);
    }
    free(source->name);
    source->name = clean;
    return *clean || lid_fail(error, NULL, 0, "--rename leaves a source without a name");
}

/* Returns the number of sources that it renamed, or -1 on failure. */
static ptrdiff_t rename_matches(Lamp *lamp, Pattern from, Pattern to, lid_error *error)
{
    ptrdiff_t count = 0;
    for (LampSource *source = lamp->sources.items;
         source < lamp->sources.items + lamp->sources.count; source++) {
        Span starred;
        if (match(from, span_of(source->name), &starred)) {
            if (!rename_source(source, to, starred, error)) {
                return -1;
            }
            count++;
        }
    }
    return count;
}

static void record(Lamp *lamp, const char *option, const char *value)
{
    Buffer text = {0};
    buffer_printf(&text, "--%s %s", option, value);
    lamp_add_note(lamp, -1, span_of(CORRECTION_KEY), span_of(buffer_text(&text)));
    buffer_free(&text);
}

bool lamp_rename_sources(Lamp *lamp, const char *rule, lid_error *error)
{
    Span new_name = span_of(rule);
    Pattern from = pattern_of(span_take_until(&new_name, '='));
    Pattern to = pattern_of(new_name);
    if (new_name.size == 0 || span_has(from.after, '*') || span_has(to.after, '*') ||
        (to.has_star && !from.has_star)) {
        return lid_fail(error, NULL, 0,
                        "--rename takes OLD=NEW, with at most one * on each side, not \"%.60s\"",
                        rule);
    }
    ptrdiff_t count = rename_matches(lamp, from, to, error);
    if (count == 0) {
        return lid_fail(error, lamp->path, 0,
                        "--rename %.60s matches no source; the first is \"%.60s\"", rule,
                        lamp->sources.items[0].name);
    }
    record(lamp, "rename", rule);
    return count > 0 && lamp_check_names(lamp, lamp->path, error);
}

bool lamp_prefix_sources(Lamp *lamp, const char *prefix, lid_error *error)
{
    record(lamp, "prefix", prefix);
    return rename_matches(lamp, pattern_of(span_of("*")),
                          (Pattern){span_of(prefix), span_of(""), true}, error) >= 0;
}

static bool join(Lamp *lamp, Lamp *inputs, size_t count, lid_error *error)
{
    size_t *ends = calloc(count + 1, sizeof *ends);
    bool ok = ends || lid_fail_memory(error);
    for (size_t i = 0; ok && i < count; i++) {
        lamp_hand_down_corrections(&inputs[i]);
        ok = lamp_append(lamp, &inputs[i], error);
        ends[i + 1] = lamp->sources.count;
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = lamp_take_modes(lamp, &inputs[i], ends[i], ends[i + 1] - ends[i], error);
    }
    free(ends);
    return ok && lamp_set_name(lamp, span_of(inputs[0].name), error) &&
           lamp_check_names(lamp, lamp->path, error);
}

bool lamp_load_joined(Lamp *lamp, const char *const *paths, size_t count,
                      const char *const *prefixes, const ReadOptions *options, lid_error *error)
{
    ReadOptions each = *options;
    const char *colours_path = options->corrections.colours_path;
    each.modes_path = each.corrections.colours_path = NULL; /* those tables have the new names */
    Lamp *inputs = calloc(count, sizeof *inputs);
    bool ok = inputs || lid_fail_memory(error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = lamp_load(&inputs[i], &paths[i], 1, &each, error) &&
             (!prefixes || lamp_prefix_sources(&inputs[i], prefixes[i], error));
    }
    ok = ok && join(lamp, inputs, count, error) &&
         (!colours_path || colours_read(lamp, colours_path, error)) &&
         (!options->modes_path || modes_read(lamp, options->modes_path, error));
    for (size_t i = 0; inputs && i < count; i++) {
        if (ok && !options->modes_path) {
            lamp_warn_of_missing_modes(lamp, &inputs[i], paths[i]);
        }
        lamp_free(&inputs[i]);
    }
    free(inputs);
    return ok;
}

static const char *mode_to_aim_by(const Lamp *lamp, const Handling *handling)
{
    if (handling->aim_mode) {
        return handling->aim_mode;
    }
    for (size_t i = 0; i < lamp->modes.count; i++) {
        if (span_is(span_of(lamp->modes.items[i].name), "low")) {
            return lamp->modes.items[i].name;
        }
    }
    return lamp->modes.count > 0 ? lamp->modes.items[0].name : MODE_ALL;
}

static bool find_aim(Lamp *lamp, const Distribution *beam, const Handling *handling, Angles *aim,
                     lid_error *error)
{
    Angles wanted = handling->cut_off;
    const char *mode = mode_to_aim_by(lamp, handling);
    double side = wanted.h_deg > 0 ? -1 : 1;
    double elbow_deg = 0;
    /* A cut-off that belongs on the horizon, as a VOR lamp's does, may be scanned on its high side.
     */
    bool may_be_high_side = wanted.v_deg >= 0;
    if (handling->aim_sideways && !elbow_find(beam, side, &elbow_deg) &&
        !(may_be_high_side && elbow_find(beam, -side, &elbow_deg))) {
        return lid_fail(
            error, lamp->path, 0,
            "the mode \"%.60s\" has no elbow within %g° at which its cut-off rises to the %s; "
            "for %s-hand traffic, give --cut-off %g,%g",
            mode, ELBOW_SEARCH_DEG, side > 0 ? "right" : "left", side > 0 ? "left" : "right",
            -wanted.h_deg, wanted.v_deg);
    }
    CutOff found = cut_off_find(beam, beam->v, wanted.h_deg + elbow_deg, UN_CUT_OFF_DETECTOR_DEG);
    if (!found.found || found.sharpness < LEAST_SHARPNESS) {
        return lid_fail(error, lamp->path, 0,
                        "the mode \"%.60s\" has no cut-off to aim by at H %g° (G is %.2f); "
                        "--aim-mode chooses another, "
                        "and --aim turns a lamp by hand",
                        mode, wanted.h_deg + elbow_deg, found.sharpness);
    }
    if (found.doubt != CUT_OFF_CERTAIN) {
        lamp_warn(lamp, lamp->path, 0, "%s", cut_off_warning(found, wanted.h_deg + elbow_deg).text);
    }
    if (found.sharpness < AIMABLE_SHARPNESS) {
        lamp_warn(lamp, lamp->path, 0, "the cut-off is soft (G is %.2f), so the aim is uncertain",
                  found.sharpness);
    }
    /* The aim is rounded to a thousandth of a degree, so that the recorded --aim repeats it
     * exactly. */
    *aim = (Angles){0.0 - elbow_deg, round(1000 * (wanted.v_deg - found.v_deg)) / 1000 + 0.0};
    return true;
}

bool lamp_find_aim(Lamp *lamp, const Handling *handling, Angles *aim, lid_error *error)
{
    LabBeam *beam = beam_create(lamp, error);
    Distribution upright = {0};
    bool ok = beam && beam_set_mode(beam, mode_to_aim_by(lamp, handling), error) &&
              beam_table(beam, error) && distribution_upright_copy(&upright, &beam->table, error) &&
              find_aim(lamp, &upright, handling, aim, error);
    distribution_free(&upright);
    beam_destroy(beam);
    if (ok) {
        lamp_add_note(lamp, -1, span_of(CORRECTION_KEY),
                      span_of(handling->aim_sideways ? "--aim-sideways" : "--auto-aim"));
    }
    return ok;
}
