#include "formats/photometric/tm33.h"

#include "base/maths.h"
#include "formats/base/choice.h"
#include "formats/lamp/reading/c_gamma.h"
#include "photometry/jitter.h"

/* In the order of Symmetry, after "Symm", with no blanks or underscores. */
#define SYMMETRY_NAMES "none|full|bi0|bi90|quad|arbitrary"

enum {
    SCATTERED = SYMMETRY_QUADRANT + 1,
    UNSTATED_SYMMETRY,
    LONGEST_KEYWORD = 32,
    MOST_EMITTERS_NAMED = 4096 /* beyond that they are numbered, as comparing names takes long */
};

/* Files spell "Symm_Full" also as "Symm _ Full". */
static Span squeeze(Span text, char letters[LONGEST_KEYWORD])
{
    size_t size = 0;
    for (size_t i = 0; i < text.size && size < LONGEST_KEYWORD; i++) {
        if (!strchr(" _-", text.start[i])) {
            letters[size++] = to_lower(text.start[i]);
        }
    }
    return (Span){letters, size};
}

static bool read_symmetry(Reading *reading, const Tm33Emitter *emitter, int *symmetry)
{
    char letters[LONGEST_KEYWORD];
    Span name = squeeze(emitter->symmetry, letters);
    span_take_prefix(&name, "symm");
    *symmetry = emitter->symmetry.size == 0 ? UNSTATED_SYMMETRY : choice_find(SYMMETRY_NAMES, name);
    return *symmetry >= 0 || reading_fail(reading, emitter->line, "\"%.*s\" is no known symmetry",
                                          SPAN_QUOTE(emitter->symmetry));
}

static bool has_negative_angle(const Tm33Points *points)
{
    for (size_t i = 0; i < points->count; i++) {
        if (points->items[i].at.h_deg < 0 || points->items[i].at.v_deg < 0) {
            return true;
        }
    }
    return false;
}

/* The standard's signs for types A and B are unconfirmed, so only the user may settle them. */
static bool settle_goniometer(Reading *reading, const Tm33Emitter *emitter)
{
    char letters[LONGEST_KEYWORD];
    Span type = squeeze(emitter->goniometer, letters);
    bool is_settled = reading->options->csv.geometry_is_given;
    reading->has_c_gamma = span_is_one_of(type, "ciec iesc typec c") ||
                           (type.size == 0 && !is_settled && !has_negative_angle(&emitter->points));
    if (reading->has_c_gamma || is_settled) {
        return true;
    }
    const char *choice = span_is_one_of(type, "ciea iesa typea a")   ? "a"
                         : span_is_one_of(type, "cieb iesb typeb b") ? "b"
                                                                     : "a or b";
    Span stated = type.size > 0 ? emitter->goniometer : span_of("not stated, and no type C");
    return reading_fail(reading, type.size > 0 ? emitter->goniometer_line : emitter->line,
                        "the goniometer's type is %.*s, for which the signs of h and v are "
                        "unconfirmed; --csv-geometry %s takes h to the right and v upward, and "
                        "--flip-h and --flip-v mirror them",
                        SPAN_QUOTE(stated), choice);
}

static bool check_grid(Reading *reading, const Tm33Emitter *emitter, Axis h, Axis v)
{
    size_t count = emitter->points.count;
    if (v.count < 2 || (h.count < 2 && !reading->has_c_gamma) ||
        h.count * v.count > MOST_NODES_PER_READING * count) {
        return reading_fail(reading, emitter->line,
                            "the %zu points have %zu angles h and %zu angles v, which is no grid",
                            count, h.count, v.count);
    }
    if ((emitter->h_count != 0 && emitter->h_count != (double)h.count) ||
        (emitter->v_count != 0 && emitter->v_count != (double)v.count)) {
        return reading_fail(reading, emitter->line,
                            "NumberHorz and NumberVert are %g and %g, but the points have %zu "
                            "angles h and %zu angles v",
                            emitter->h_count, emitter->v_count, h.count, v.count);
    }
    return true;
}

static bool create_grid(Reading *reading, const Tm33Emitter *emitter, Distribution *table)
{
    const Tm33Points *points = &emitter->points;
    AngleList h_list = {0};
    AngleList v_list = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < points->count; i++) {
        ok = (LIST_PUSH(h_list, points->items[i].at.h_deg) &&
              LIST_PUSH(v_list, points->items[i].at.v_deg)) ||
             lid_fail_memory(reading->error);
    }
    Axis h = ok ? angle_list_to_axis(&h_list) : (Axis){0};
    Axis v = ok ? angle_list_to_axis(&v_list) : (Axis){0};
    ok = ok && check_grid(reading, emitter, h, v) &&
         (distribution_create(table, MAX(h.count, (size_t)2), v.count, reading->error) ||
          reading_place_failure(reading, emitter->line));
    if (ok) {
        table->h.count = h.count; /* type C may have a single plane */
        memcpy(table->h.deg, h.deg, h.count * sizeof *h.deg);
        memcpy(table->v.deg, v.deg, v.count * sizeof *v.deg);
    }
    free(h_list.items);
    free(v_list.items);
    return ok;
}

static bool place_points(Reading *reading, const Tm33Emitter *emitter, Distribution *table)
{
    for (size_t i = 0; i < distribution_size(table); i++) {
        table->cd[i] = NAN;
    }
    for (size_t i = 0; i < emitter->points.count; i++) {
        const Tm33Point *point = &emitter->points.items[i];
        size_t x = table->h.count > 1 ? axis_nearest(table->h, point->at.h_deg) : 0;
        float *node = &table->cd[axis_nearest(table->v, point->at.v_deg) * table->h.count + x];
        double cd = point->value * emitter->multiplier;
        if (!isnan(*node)) {
            return reading_fail(reading, point->line, "h = %g°, v = %g° is repeated",
                                point->at.h_deg, point->at.v_deg);
        }
        if (!(fabs(cd) <= MAX_INTENSITY_CD)) {
            return reading_fail(reading, point->line, "%g cd is past the limit of %g", cd,
                                MAX_INTENSITY_CD);
        }
        reading_watch(reading, cd, point->line);
        *node = (float)cd;
    }
    return reading_settle_holes(reading, table, emitter->line);
}

static bool goes_all_round(Axis c)
{
    PlaneSet planes = {SYMMETRY_NONE, c};
    return axis_last_deg(c) - axis_first_deg(c) > 180 &&
           !planes_leave_gap_after(&planes, c.count - 1);
}

static bool add_type_c(Reading *reading, Span name, const Tm33Emitter *emitter,
                       const Distribution *table, int stated)
{
    Symmetry implied = symmetry_implied_by(table->h);
    Symmetry symmetry = stated == UNSTATED_SYMMETRY ? implied : SYMMETRY_NONE;
    bool mirrors = stated > SYMMETRY_NONE && stated < SCATTERED;
    if (mirrors && stated == (int)implied) {
        symmetry = implied;
    } else if (mirrors ? !goes_all_round(table->h)
                       : table->h.count == 1 && stated != UNSTATED_SYMMETRY) {
        return reading_fail(reading, emitter->line, "the planes from C%g to C%g do not fit %.*s",
                            axis_first_deg(table->h), axis_last_deg(table->h),
                            SPAN_QUOTE(emitter->symmetry));
    }
    return reading_add_c_gamma(reading, name, table, symmetry, emitter->line);
}

static bool add_type_a_or_b(Reading *reading, Span name, const Tm33Emitter *emitter,
                            Distribution *table, int stated)
{
    if (stated > SYMMETRY_NONE && stated < SCATTERED && axis_first_deg(table->h) >= 0) {
        return reading_fail(reading, emitter->line,
                            "what %.*s mirrors in types A and B is unconfirmed; export the whole "
                            "beam",
                            SPAN_QUOTE(emitter->symmetry));
    }
    if (axis_first_deg(table->h) == 0 && axis_last_deg(table->h) <= 180) {
        reading_warn(reading, emitter->line, "h runs from 0° to %g° and is not mirrored",
                     axis_last_deg(table->h));
    }
    reading->heeded |= HEEDED_GEOMETRY;
    table->geometry = reading->options->csv.geometry;
    return reading_unwrap_angles(reading, table, emitter->line) &&
           reading_add_source(reading, name, table, emitter->line);
}

static bool add_emitter(Reading *reading, Span name, const Tm33Emitter *emitter)
{
    if (!(emitter->multiplier > 0)) {
        return reading_fail(reading, emitter->line, "the multiplier is %g, and must be above zero",
                            emitter->multiplier);
    }
    if (emitter->quantity > 1) {
        reading_warn(reading, emitter->line,
                     "the emitter's Quantity, %g, does not multiply its intensities",
                     emitter->quantity);
    }
    if (emitter->description.size > 0) {
        reading_note(reading, span_of("Description"), emitter->description);
    }
    Distribution table = {0};
    int symmetry = 0;
    bool ok = settle_goniometer(reading, emitter) && read_symmetry(reading, emitter, &symmetry) &&
              create_grid(reading, emitter, &table) && place_points(reading, emitter, &table) &&
              (reading->has_c_gamma ? add_type_c(reading, name, emitter, &table, symmetry)
                                    : add_type_a_or_b(reading, name, emitter, &table, symmetry));
    distribution_free(&table);
    return ok;
}

static bool descriptions_differ(const Tm33Emitters *emitters)
{
    bool differ = emitters->count <= MOST_EMITTERS_NAMED;
    for (size_t i = 0; differ && i < emitters->count; i++) {
        Span own = emitters->items[i].description;
        differ = own.size > 0;
        for (size_t earlier = 0; differ && earlier < i; earlier++) {
            Span other = emitters->items[earlier].description;
            differ = own.size != other.size || memcmp(own.start, other.start, own.size) != 0;
        }
    }
    return differ;
}

static size_t count_lit(const Tm33Emitters *emitters)
{
    size_t count = 0;
    for (size_t i = 0; i < emitters->count; i++) {
        count += emitters->items[i].points.count > 0;
    }
    return count;
}

/* JSON has no lines, so there the messages name the emitter. */
static bool add_placed_emitter(Reading *reading, Span name, const Tm33Emitter *emitter)
{
    Buffer path = {0};
    buffer_printf(&path, "%s[Emitter %zu]", reading->path, emitter->number);
    Reading placed = *reading;
    placed.path = emitter->line > 0 ? reading->path : buffer_text(&path);
    bool ok = buffer_check(&path, reading->error);
    if (emitter->points.count == 0) {
        reading_warn(&placed, emitter->line, "skipped an emitter with no luminous intensities");
    } else {
        ok = ok && add_emitter(&placed, name, emitter);
    }
    reading->heeded = placed.heeded;
    buffer_free(&path);
    return ok;
}

bool tm33_add_emitters(Reading *reading, const Tm33Emitters *emitters)
{
    size_t lit_count = count_lit(emitters);
    if (lit_count == 0) {
        return reading_fail(reading, emitters->count > 0 ? emitters->items[0].line : 0,
                            "no emitter has points under LuminousData/LuminousIntensity");
    }
    bool are_described = lit_count > 1 && descriptions_differ(emitters);
    Buffer name = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < emitters->count; i++) {
        const Tm33Emitter *emitter = &emitters->items[i];
        Span start = are_described ? emitter->description : reading_name(reading);
        buffer_truncate(&name, 0);
        buffer_add(&name, start.start, start.size);
        if (lit_count > 1 && !are_described) {
            buffer_printf(&name, "_%zu", emitter->number);
        }
        ok = buffer_check(&name, reading->error) &&
             add_placed_emitter(reading, span_of(buffer_text(&name)), emitter);
    }
    buffer_free(&name);
    return ok;
}

void tm33_free_emitters(Tm33Emitters *emitters)
{
    for (size_t i = 0; i < emitters->count; i++) {
        free(emitters->items[i].points.items);
    }
    free(emitters->items);
}

void tm33_note(Reading *reading, const char *key, Span value)
{
    if (value.size > 0) {
        lamp_add_note(reading->lamp, -1, span_of(key), value);
    }
}
