#include "formats/tables/csv_write.h"

#include "formats/base/cell.h"
#include "formats/base/number.h"
#include "formats/lamp/export_job.h"
#include "formats/lamp/scan_note.h"

#include <csv.h>

void csv_add_text(Buffer *out, const char *text)
{
    Buffer cell = {0};
    Span start = span_trim(span_of(text));
    buffer_add_text(&cell, start.size > 0 && strchr(FORMULA_STARTS, start.start[0]) ? "'" : "");
    /* Some spreadsheets split at semicolons whatever the quotes say. */
    for (const char *c = text; *c; c++) {
        buffer_add(&cell, c, 1);
        buffer_add_text(&cell, *c == ';' && c[1] && strchr("=+-@", c[1]) ? "'" : "");
    }
    if (strpbrk(text, ",;\"|") || start.size != strlen(text)) {
        size_t size = csv_write(NULL, 0, cell.items, cell.count);
        void *quoted = buffer_extend(out, size);
        csv_write(quoted, quoted ? size : 0, cell.items, cell.count);
    } else {
        buffer_add(out, cell.items, cell.count);
    }
    out->failed |= cell.failed;
    buffer_free(&cell);
}

void csv_add_weights(Buffer *out, const Lamp *lamp, const char *const *names, const Mode *modes,
                     size_t mode_count, const float *full_currents_a)
{
    buffer_add_text(out, "source");
    for (size_t mode = 0; mode < mode_count; mode++) {
        buffer_add_text(out, ",");
        csv_add_text(out, modes[mode].name);
    }
    buffer_add_text(out, full_currents_a ? ",full current [A]" : "");
    for (size_t i = 0; i < lamp->sources.count; i++) {
        buffer_add_text(out, "\n");
        csv_add_text(out, names ? names[i] : lamp->sources.items[i].name);
        for (size_t mode = 0; mode < mode_count; mode++) {
            buffer_printf(out, ",%s", number_format_float(modes[mode].weights[i]).text);
        }
        if (full_currents_a) {
            buffer_printf(out, ",%s", number_format_float(full_currents_a[i]).text);
        }
    }
    buffer_add_text(out, "\n");
}

void csv_add_comment_text(Buffer *out, const char *text)
{
    for (const char *c = text; *c; c++) {
        buffer_add(out, c, 1);
        const char *next = c + 1 + strspn(c + 1, " ");
        double number = 0;
        if (strchr(",;", *c) && *next && strchr(FORMULA_STARTS "\"'", *next) &&
            !number_parse(span_of(next), &number)) {
            buffer_add_text(out, "'");
        }
    }
}

bool weights_write(const Lamp *lamp, const float *weights, const char *caution, const char *path,
                   lid_error *error)
{
    Buffer out = {0};
    if (caution[0]) {
        buffer_add_text(&out, "# ");
        csv_add_comment_text(&out, caution);
        buffer_add_text(&out, "\n");
    }
    csv_add_weights(&out, lamp, NULL, &(Mode){"weight", (float *)weights}, 1, NULL);
    bool ok = lamp_protect_inputs(lamp, path, error) && file_write_buffer(path, &out, error);
    buffer_free(&out);
    return ok;
}

static void add_note(Buffer *out, const char *key, const char *value)
{
    buffer_add_text(out, "# " CSV_NOTE_MARK " ");
    csv_add_comment_text(out, key);
    buffer_add_text(out, ": ");
    csv_add_comment_text(out, value);
    buffer_add_text(out, "\n");
}

/* They follow the table, so that its header stays the first line for scripts that count lines. */
static void add_notes(Buffer *out, const ExportNotes *notes, const Distribution *table)
{
    const ScanList *scans = &notes->history.scans;
    for (size_t i = 0; i < scans->count && scan_note_is_needed(scans, table); i++) {
        buffer_add_text(out, "# " CSV_SCAN_MARK " ");
        scan_note_write(out, &scans->items[i]);
        buffer_add_text(out, "\n");
    }
    for (size_t i = 0; i < notes->history.corrections.count; i++) {
        add_note(out, CORRECTION_KEY, notes->history.corrections.items[i]);
    }
    for (size_t i = 0; i < notes->metadata.count; i++) {
        const Note *note = &notes->metadata.items[i];
        if (strcmp(note->key, "comment") != 0) {
            add_note(out, note->key, note->value);
        }
    }
}

static bool csv_write_matrix(Export *job, Buffer *out, lid_error *error)
{
    Distribution table;
    bool ok = export_table(job, PHOTOMETRY_A, &table, error);
    buffer_add_text(out, "V\\H");
    for (size_t x = 0; ok && x < table.h.count; x++) {
        buffer_printf(out, ",%s", number_format_double(table.h.deg[x]).text);
    }
    for (size_t i = 0; ok && i < distribution_size(&table); i++) {
        if (i % table.h.count == 0) {
            buffer_printf(out, "\n%s", number_format_double(table.v.deg[i / table.h.count]).text);
        }
        buffer_add_text(out, ",");
        buffer_add_text(out, number_format_float(table.cd[i]).text);
    }
    buffer_add_text(out, "\n");
    if (ok) {
        add_notes(out, &job->notes, &table);
    }
    distribution_free(&table);
    return ok;
}

const Writer csv_writer = {"csv", .photometries = "a", .write = csv_write_matrix};
