#include "formats/lamp/reading/reading.h"

#include "base/maths.h"
#include "formats/lamp/reading/colour_corrections.h"
#include "formats/lamp/reading/imager_source.h"
#include "formats/lamp/scan_note.h"
#include "photometry/holes.h"

Span reading_name(const Reading *reading)
{
    return reading->name.size > 0 ? reading->name : path_stem(reading->path);
}

void reading_note(Reading *reading, Span key, Span value)
{
    lamp_add_note(reading->lamp, (ptrdiff_t)reading->lamp->sources.count, key, value);
}

void reading_own_note(Reading *reading, Span text)
{
    Span value = text;
    Span key = span_has(text, ':') ? span_take_until(&value, ':') : span_of("comment");
    reading_note(reading, key, value);
}

bool reading_note_scans(Reading *reading, Span text, size_t line)
{
    return scan_note_read(text, &reading->scans, reading->path, line, reading->error);
}

void reading_forget_scans(Reading *reading)
{
    free(reading->scans.items);
    reading->scans = (ScanList){0};
}

void reading_doubt_last_value(Reading *reading, size_t line, double value, double neighbour)
{
    if (value > 0 && 5 * value < neighbour) {
        reading_warn(reading, line,
                     "the file stops at %g, next to %g, with no line end; it may be cut short",
                     value, neighbour);
    }
}

bool reading_settle_holes(Reading *reading, Distribution *table, size_t line)
{
    size_t count = 0;
    size_t first = 0;
    for (size_t i = distribution_size(table); i-- > 0;) {
        if (isnan(table->cd[i])) {
            count++;
            first = i;
        }
    }
    if (count == 0) {
        return true;
    }
    if (count == distribution_size(table)) {
        return reading_fail(reading, line, "the table has no readings");
    }
    if (!reading->options->fill_holes) {
        Angles at = distribution_node_angles(table, first);
        return reading_fail(
            reading, line,
            "no reading at %s = %g°, %s = %g° (%zu of %zu are missing); if the file "
            "is not cut short, --fill-holes interpolates them",
            reading_h_name(reading), at.h_deg, reading_v_name(reading), at.v_deg, count,
            distribution_size(table));
    }
    reading_warn(reading, line, "filled %zu missing readings of %zu", count,
                 distribution_size(table));
    return distribution_fill_holes(table, reading->error);
}

static bool check_angles(Reading *reading, const Distribution *table, size_t line)
{
    if (measurement_check_angles(table, reading->path, line, reading->error)) {
        return true;
    }
    Distribution swapped = {.geometry = table->geometry, .h = table->v, .v = table->h};
    if (measurement_check_angles(&swapped, NULL, 0, NULL)) {
        return lid_fail(reading->error, NULL, 0, "%s; if H and V are swapped, %s --transpose",
                        reading->error->message,
                        reading->options->corrections.transpose ? "drop" : "add");
    }
    return false;
}

static LampSource *last_source(const Reading *reading)
{
    return &reading->lamp->sources.items[reading->lamp->sources.count - 1];
}

bool reading_add_source(Reading *reading, Span name, Distribution *table, size_t line)
{
    bool ok = scans_add_all(&table->scans, &reading->scans) || lid_fail_memory(reading->error);
    if (!reading->raw) {
        Correcting job = {
            &reading->options->corrections, reading->dark, reading->lamp, reading->path, line,
            reading->lowest_line,           reading->error};
        ok = ok && (!reading->colours || correct_colour_map(&job, table, reading->colours)) &&
             correct_source(&job, table) && check_angles(reading, table, line) &&
             lamp_add_source(reading->lamp, name, table, reading->coder, reading->error) &&
             (!reading->colours ||
              source_set_colour_map(last_source(reading), table, reading->colours, reading->coder,
                                    reading->error));
    } else if (reading->raw->cd) {
        ok = reading_fail(reading, line, "a dark scan must hold one source, and this holds more");
    } else {
        *reading->raw = *table;
        *table = (Distribution){0};
    }
    reading->lowest_value = 0;
    distribution_free(table);
    return ok;
}

bool reading_add_planes(Reading *reading, Span name, const PlaneSet *planes, size_t line)
{
    if (axis_first_deg(planes->gamma) < 0 || axis_last_deg(planes->gamma) > 180) {
        return reading_fail(reading, line, "type C needs gamma angles from 0° to 180°");
    }
    if (fabs(planes->c.deg[0]) > 360 || axis_last_deg(planes->c) - planes->c.deg[0] > 360) {
        return reading_fail(reading, line, "the C angles go round more than once");
    }
    for (size_t i = 0; i < planes->c.count; i++) {
        if (planes_leave_gap_after(planes, i)) {
            reading_warn(reading, line,
                         "the planes stop at C%g and start again at C%g; the rest is taken as dark",
                         planes->c.deg[i], planes->c.deg[(i + 1) % planes->c.count]);
        }
    }
    Distribution table;
    if (!planes_expand(planes, &table, reading->error)) {
        return reading_place_failure(reading, line);
    }
    reading->heeded |= HEEDED_C_AXIS;
    if (reading->options->c_axis == C_AXIS_NADIR) {
        table.orientation = orientation_nadir();
        scans_turn(&reading->scans, table.orientation);
    } else if (reading->options->c_axis == C_AXIS_UNSTATED) {
        Peak peak = distribution_peak(&table);
        if (peak.at.v_deg < -45) {
            reading_warn(reading, 0,
                         "this type C file shines at the floor (its peak is at V = %g°); for a "
                         "headlamp, --c-axis nadir is probably meant, and --c-axis level keeps it",
                         peak.at.v_deg);
        }
    }
    return reading_add_source(reading, name, &table, line);
}

static bool copy_labels(Lamp *to, const Lamp *from, lid_error *error)
{
    for (size_t i = 0; i < from->notes.count; i++) {
        const Note *note = &from->notes.items[i];
        lamp_add_note(to, note->source, span_of(note->key), span_of(note->value));
    }
    for (size_t i = 0; i < from->modes.count; i++) {
        float *weights = lamp_add_mode(to, span_of(from->modes.items[i].name), error);
        if (!weights) {
            return false;
        }
        memcpy(weights, from->modes.items[i].weights, to->sources.count * sizeof *weights);
    }
    return lamp_set_name(to, span_of(from->name), error);
}

static bool copy_source(Reading *reading, const Lamp *lamp, size_t index)
{
    const LampSource *source = &lamp->sources.items[index];
    bool has_map = source->colour.kind == LID_COLOUR_OVER_ANGLE;
    Distribution table;
    ColourMap map = {0};
    reading->colours = has_map ? &map : NULL;
    bool ok = lamp_read_source(lamp, index, reading->coder, &table, reading->error) &&
              (!has_map ||
               lamp_read_colour_map(lamp, index, &table, reading->coder, &map, reading->error)) &&
              reading_add_source(reading, span_of(source->name), &table, 0);
    reading->colours = NULL;
    colour_map_free(&map);
    distribution_free(&table);
    return ok;
}

bool reading_add_lamp(Reading *reading, const Lamp *lamp)
{
    bool ok = !lamp->is_compact || reading_fail(reading, 0, NO_MEASUREMENTS);
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        const LampSource *source = &lamp->sources.items[i];
        ok = source->imager ? reading_copy_imager(reading, span_of(source->name), source->imager)
                            : copy_source(reading, lamp, i);
        if (ok && source->colour.kind == LID_COLOUR_UNIFORM && !reading->raw) {
            last_source(reading)->colour = source->colour;
        }
    }
    for (size_t i = 0; ok && i < lamp->inputs.count; i++) {
        ok = LIST_PUSH(reading->lamp->inputs, lamp->inputs.items[i]) ||
             lid_fail_memory(reading->error);
    }
    return ok && copy_labels(reading->lamp, lamp, reading->error);
}
