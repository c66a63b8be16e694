#include "formats/imager/imager_read.h"

#include "base/nodes.h"
#include "formats/base/text.h"
#include "formats/imager/description.h"
#include "formats/imager/dots_read.h"
#include "formats/lamp/reading/imager_source.h"

typedef struct ImagerReader {
    Reading *reading;
    ReadLabFile *read_scan;
    ImagerDescription description;
    Imager *imager;
    Buffer path, bytes; /* of the named file at hand */
} ImagerReader;

bool path_is_imager(const char *path)
{
    return span_is(path_ending(path), IMAGER_ENDING);
}

static bool read_description(ImagerDescription *description, const char *path, Buffer *text,
                             lid_error *error)
{
    return file_read(path, text, error) && text_decode(text, path, error) &&
           imager_description_parse(description, (Span){buffer_text(text), text->count}, path,
                                    error);
}

bool imager_list_files(const char *path, FileIds *files, lid_error *error)
{
    ImagerDescription description;
    Buffer text = {0};
    Buffer named = {0};
    bool ok = read_description(&description, path, &text, error);
    for (ImagerKey key = 0; ok && key < FILE_KEY_COUNT; key++) {
        FileId id;
        if (description.lines[key]) {
            ok = imager_description_file(&description, key, &named, error) &&
                 (!file_identify(named.items, &id) || LIST_PUSH(*files, id) ||
                  lid_fail_memory(error));
        }
    }
    buffer_free(&named);
    buffer_free(&text);
    return ok;
}

static bool find_file(ImagerReader *reader, ImagerKey key)
{
    FileId id;
    return imager_description_file(&reader->description, key, &reader->path,
                                   reader->reading->error) &&
           ((file_identify(reader->path.items, &id) && !file_is_folder(reader->path.items)) ||
            reading_fail(reader->reading, reader->description.lines[key], "there is no file %s",
                         reader->path.items));
}

/* Takes over the warnings from reading a scan, and for the `on` scan its header's notes too. */
static bool take_labels(Lamp *lamp, Lamp *scan_lamp, bool with_notes)
{
    for (size_t i = 0; with_notes && i < scan_lamp->notes.count; i++) {
        const Note *note = &scan_lamp->notes.items[i];
        lamp_add_note(lamp, (ptrdiff_t)lamp->sources.count, span_of(note->key),
                      span_of(note->value));
    }
    lamp_move_warnings(lamp, scan_lamp);
    return !scan_lamp->out_of_memory;
}

static bool read_scan_of(ImagerReader *reader, ImagerKey key, Distribution *scan)
{
    Reading *reading = reader->reading;
    if (!find_file(reader, key)) {
        return false;
    }
    Lamp scan_lamp = {0};
    Reading inner = *reading;
    inner.path = reader->path.items;
    inner.lamp = &scan_lamp;
    inner.raw = NULL;
    lamp_add_input(reading->lamp, inner.path);
    bool ok = (!path_is_imager(inner.path) ||
               reading_fail(reading, reader->description.lines[key], "an imager is no scan")) &&
              reader->read_scan(&inner, &reader->bytes);
    if (ok && scan_lamp.sources.count != 1) {
        ok = reading_fail(reading, reader->description.lines[key],
                          "a scan must hold one source, and %s holds %zu", inner.path,
                          scan_lamp.sources.count);
    }
    if (ok && scan_lamp.sources.items[0].colour.kind != LID_COLOUR_UNKNOWN) {
        lamp_warn(&scan_lamp, inner.path, 0,
                  "its colour is left out: an imager has one colour, which colours.csv gives");
    }
    ok = ok && lamp_read_source(&scan_lamp, 0, reading->coder, scan, reading->error) &&
         (take_labels(reading->lamp, &scan_lamp, key == KEY_ON) || lid_fail_memory(reading->error));
    reading->heeded = inner.heeded;
    lamp_free(&scan_lamp);
    return ok;
}

static void doubt_fit(ImagerReader *reader, const LensDots *dots, LensFit fit)
{
    const ImagerDescription *description = &reader->description;
    const lid_imager *optics = &reader->imager->optics;
    Window field = lens_field(optics);
    double width_deg = field.right_deg - field.left_deg;
    if (fit.worst_miss_deg > fmax(width_deg / optics->columns / 2, optics->centre_blur_deg)) {
        lamp_warn(reader->reading->lamp, reader->path.items, dots->items[fit.worst_dot].line,
                  "this dot lies %.2g° from the smooth lens that fits them all",
                  fit.worst_miss_deg);
    }
    Window stated = description->field;
    double apart_deg = fmax(
        fmax(fabs(field.left_deg - stated.left_deg), fabs(field.right_deg - stated.right_deg)),
        fmax(fabs(field.top_deg - stated.top_deg), fabs(field.bottom_deg - stated.bottom_deg)));
    if (description->lines[KEY_FIELD] && apart_deg > width_deg / 10) {
        reading_warn(reader->reading, description->lines[KEY_FIELD],
                     "the dots, which count, put the field at %.3g,%.3g,%.3g,%.3g", field.left_deg,
                     field.right_deg, field.bottom_deg, field.top_deg);
    }
}

static bool read_warp(ImagerReader *reader)
{
    Reading *reading = reader->reading;
    if (!find_file(reader, KEY_WARP)) {
        return false;
    }
    const char *path = reader->path.items;
    TableFile file;
    LensDots dots = {0};
    LensFit fit;
    bool ok = table_file_open(&file, path, DOTS_SHEETS, reading->lamp, reading->error) &&
              lens_dots_read(&dots, file.content, &reader->imager->optics, reading->lamp,
                             reading->error) &&
              lens_fit_dots(reader->imager, dots.items, dots.count, &fit, reading->error);
    if (ok && !fit.spans_frame && !reader->description.lines[KEY_FIELD]) {
        ok = lid_fail(reading->error, path, 0,
                      "the dots lie on one line, or close together; add more, or state the field");
    }
    if (ok && lens_number_as_seen(reader->imager)) {
        lamp_warn(reading->lamp, path, 0,
                  "the dots do not count from the driver's top left; frames still do");
    }
    if (ok) {
        doubt_fit(reader, &dots, fit);
    }
    free(dots.items);
    table_file_close(&file);
    return ok;
}

static bool read_named_files(ImagerReader *reader)
{
    Reading *reading = reader->reading;
    const size_t *lines = reader->description.lines;
    Imager *imager = reader->imager;
    lens_span_field(imager, reader->description.field);
    if (!read_scan_of(reader, KEY_ON, &imager->on) ||
        !(lines[KEY_OFF] ? read_scan_of(reader, KEY_OFF, &imager->off)
                         : imager_darken_off(imager, reading->error))) {
        return false;
    }
    double on_lm = distribution_flux_lm(&imager->on);
    double off_lm = distribution_flux_lm(&imager->off);
    if (lines[KEY_OFF] && off_lm >= on_lm) {
        return reading_fail(reading, lines[KEY_OFF],
                            "the off scan has %.4g lm, and the on scan only %.4g lm; are they "
                            "swapped?",
                            off_lm, on_lm);
    }
    return !lines[KEY_WARP] || read_warp(reader);
}

static void doubt_coverage(Reading *reading, const Imager *imager, size_t line)
{
    Window field = lens_field(&imager->optics);
    Window scan = distribution_window(&imager->on);
    double slack_deg = (field.top_deg - field.bottom_deg) / 50;
    scan = window_widened(scan, slack_deg, slack_deg);
    if (window_sides_apart(window_union(scan, field), scan) > 0) {
        reading_warn(reading, line,
                     "the on scan does not cover the frame, which spans H %.3g° to %.3g°, V %.3g° "
                     "to %.3g°; the pixels outside it stay dark",
                     field.left_deg, field.right_deg, field.bottom_deg, field.top_deg);
    }
}

bool imager_read(Reading *reading, ReadLabFile *read_scan)
{
    ImagerReader reader = {reading, read_scan};
    const size_t *lines = reader.description.lines;
    Buffer text = {0};
    lamp_add_input(reading->lamp, reading->path);
    if (read_description(&reader.description, reading->path, &text, reading->error)) {
        reader.imager = imager_create(&reader.description.optics, reading->error);
    }
    bool ok = reader.imager && read_named_files(&reader);
    if (ok) {
        ok = reading_add_imager(reading, reading_name(reading), reader.imager,
                                lines[KEY_WARP] ? lines[KEY_WARP] : lines[KEY_FIELD]);
    } else {
        imager_destroy(reader.imager);
    }
    if (ok) {
        doubt_coverage(reading, reader.imager, lines[KEY_ON]);
    }
    buffer_free(&reader.path);
    buffer_free(&reader.bytes);
    buffer_free(&text);
    return ok;
}
