/* IES LM-63-2002, in the plainest form, which most programs take. */
#include "formats/base/number.h"
#include "formats/lamp/export_job.h"
#include "formats/lamp/scan_note.h"

#include <stdio.h>

enum {
    LONGEST_LINE = 120, /* our own choices, to keep lines and the header short for older readers */
    LONGEST_TEXT = 100,
    LONGEST_NOTE = 1000
};

#define REQUIRED_KEYWORDS "TEST TESTLAB ISSUEDATE MANUFAC"

/* The size of the first line of a text, which ends at a blank if it can. */
static size_t first_line_size(Span text)
{
    if (text.size <= LONGEST_TEXT) {
        return text.size;
    }
    size_t size = LONGEST_TEXT;
    while (size > 0 && text.start[size] != ' ') {
        size--;
    }
    return size > 0 ? size : LONGEST_TEXT;
}

/* Some readers look for "TILT" anywhere in a line, so the word is broken up in text. */
static void add_keyword(Buffer *out, const char *keyword, const char *key, const char *value)
{
    Buffer text = {0};
    if (key) {
        export_add_ascii(&text, key, LONGEST_TEXT);
        buffer_add_text(&text, ": ");
    }
    export_add_ascii(&text, value, LONGEST_NOTE);
    for (size_t i = 0; i + 4 <= text.count; i++) {
        if (span_is((Span){text.items + i, 4}, "TILT")) {
            text.items[i + 1] = '_';
        }
    }
    Span rest = span_of(buffer_text(&text));
    do {
        size_t size = first_line_size(rest);
        buffer_printf(out, "[%s] %.*s\r\n", keyword, (int)size, rest.start);
        rest = span_trim(span_skip(rest, size));
        keyword = "MORE";
    } while (rest.size > 0);
    out->failed |= text.failed;
    buffer_free(&text);
}

/* A nadir file's scans are written in the file's own axes, since it is the reader who chooses which
 * way those point. */
static void add_scans(Buffer *out, const ScanList *scans, bool is_nadir)
{
    Orientation nadir = orientation_nadir();
    Orientation level = orientation_level();
    Orientation into_file = {orientation_undo(&nadir, level.right),
                             orientation_undo(&nadir, level.up),
                             orientation_undo(&nadir, level.forward)};
    for (size_t i = 0; i < scans->count; i++) {
        Scan scan = scans->items[i];
        if (is_nadir) {
            scan.orientation = orientation_then(scan.orientation, into_file);
        }
        Buffer text = {0};
        scan_note_write(&text, &scan);
        add_keyword(out, IES_SCAN_KEYWORD, NULL, buffer_text(&text));
        out->failed |= text.failed;
        buffer_free(&text);
    }
}

static void add_metadata(Buffer *out, const ExportNotes *notes)
{
    static const char *const optional[] = {"LUMCAT", "LAMPCAT", "LAMP", "BALLASTCAT", "BALLAST"};
    for (size_t i = 0; i < notes->metadata.count; i++) {
        const Note *note = &notes->metadata.items[i];
        if (span_is_one_of(span_of(note->key), REQUIRED_KEYWORDS) &&
            export_find_note(notes, note->key) == note->value) {
            continue; /* the header began with it */
        }
        bool is_keyword = false;
        for (size_t k = 0; k < COUNT_OF(optional); k++) {
            is_keyword |= strcmp(note->key, optional[k]) == 0;
        }
        add_keyword(out, is_keyword ? note->key : "OTHER", is_keyword ? NULL : note->key,
                    note->value);
    }
}

static void add_header(Buffer *out, const Export *job, Photometry photometry)
{
    const History *history = &job->notes.history;
    buffer_add_text(out, "IESNA:LM-63-2002\r\n");
    for (Span required = span_of(REQUIRED_KEYWORDS); required.size > 0;) {
        char keyword[16];
        Span word = span_take_until(&required, ' ');
        snprintf(keyword, sizeof keyword, "%.*s", SPAN_QUOTE(word));
        const char *value = export_find_note(&job->notes, keyword);
        add_keyword(out, keyword, NULL, value ? value : "not stated");
    }
    add_keyword(out, "LUMINAIRE", NULL, job->lamp->name);
    add_keyword(out, "OTHER", IES_WRITER_MARK " " LID_VERSION, job->label);
    if (photometry == PHOTOMETRY_C) {
        add_keyword(out, "OTHER", NULL,
                    job->options.nadir ? "Gamma 0 points forward, and C0 up"
                                       : "Gamma 0 points down, and C0 forward");
    }
    add_metadata(out, &job->notes);
    for (size_t i = 0; i < history->corrections.count; i++) {
        add_keyword(out, "OTHER", CORRECTION_KEY, history->corrections.items[i]);
    }
    add_scans(out, &history->scans, photometry == PHOTOMETRY_C && job->options.nadir);
    buffer_add_text(out, "TILT=NONE\r\n");
}

typedef struct Run {
    Buffer *out;
    size_t line_start;
} Run;

static void add_number(Run *run, NumberText number)
{
    size_t used = run->out->count - run->line_start;
    bool wraps = used + 1 + strlen(number.text) > LONGEST_LINE;
    if (used > 0) {
        buffer_add_text(run->out, wraps ? "\r\n" : " ");
    }
    run->line_start = wraps ? run->out->count : run->line_start;
    buffer_add_text(run->out, number.text);
}

static void end_run(Run *run)
{
    buffer_add_text(run->out, "\r\n");
    run->line_start = run->out->count;
}

static bool ies_write(Export *job, Buffer *out, lid_error *error)
{
    Photometry photometry = job->options.photometry ? job->options.photometry : PHOTOMETRY_A;
    Distribution table;
    if (!export_table(job, photometry, &table, error)) {
        distribution_free(&table);
        return false;
    }
    /* Readers mirror a type A or B table that starts at H = 0. To prevent that, we write a plane of
     * zeros before it. */
    size_t dark_planes = photometry != PHOTOMETRY_C && table.h.deg[0] == 0;
    add_header(out, job, photometry);
    buffer_printf(out, "1 -1 1 %zu %zu %d 2 0 0 0\r\n1 1 0\r\n", table.v.count,
                  dark_planes + table.h.count, 1 + PHOTOMETRY_C - (int)photometry);
    Run run = {out, out->count};
    for (size_t y = 0; y < table.v.count; y++) {
        add_number(&run, number_format_double(table.v.deg[y]));
    }
    end_run(&run);
    for (size_t x = 0; x < dark_planes + table.h.count; x++) {
        add_number(&run, number_format_double(x < dark_planes ? -JUMP_WIDTH_DEG
                                                              : table.h.deg[x - dark_planes]));
    }
    end_run(&run);
    for (size_t x = 0; x < dark_planes + table.h.count; x++) {
        for (size_t y = 0; y < table.v.count; y++) {
            add_number(&run,
                       number_format_float(
                           x < dark_planes ? 0 : table.cd[y * table.h.count + x - dark_planes]));
        }
        end_run(&run);
    }
    distribution_free(&table);
    return true;
}

const Writer ies_writer = {"ies", .photometries = "abc", .write = ies_write};
