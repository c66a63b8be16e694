/* IES LM-63-2002, in the plainest form, which most programs take. */
#include "formats/base/number.h"
#include "formats/lamp/export_job.h"

enum {
    LONGEST_LINE = 120, /* our own choices, to keep lines and the header short for older readers */
    LONGEST_TEXT = 100,
    MOST_NOTES = 40
};

/* Some readers look for "TILT" anywhere in a line, so the word is broken up in text. */
static void add_keyword(Buffer *out, const char *keyword, const char *key, const char *text)
{
    buffer_printf(out, "[%s] ", keyword);
    size_t start = out->count;
    if (key) {
        export_add_ascii(out, key, LONGEST_TEXT / 4);
        buffer_add_text(out, ": ");
    }
    export_add_ascii(out, text, LONGEST_TEXT - (out->count - start));
    for (size_t i = start; i + 4 <= out->count; i++) {
        if (span_is((Span){out->items + i, 4}, "TILT")) {
            out->items[i + 1] = '_';
        }
    }
    buffer_add_text(out, "\r\n");
}

static const char *note_or(const Lamp *lamp, const char *key, const char *otherwise)
{
    for (size_t i = 0; i < lamp->notes.count; i++) {
        if (span_is(span_of(lamp->notes.items[i].key), key)) {
            return lamp->notes.items[i].value;
        }
    }
    return otherwise;
}

static void add_header(Buffer *out, const Export *job, Photometry photometry)
{
    static const char *const required[] = {"TEST", "TESTLAB", "ISSUEDATE", "MANUFAC"};
    const Lamp *lamp = job->lamp;
    buffer_add_text(out, "IESNA:LM-63-2002\r\n");
    for (size_t i = 0; i < COUNT_OF(required); i++) {
        add_keyword(out, required[i], NULL, note_or(lamp, required[i], "not stated"));
    }
    add_keyword(out, "LUMINAIRE", NULL, lamp->name);
    add_keyword(out, "OTHER", "Written by lidpack " LID_VERSION, job->label);
    if (photometry == PHOTOMETRY_C) {
        add_keyword(out, "OTHER", NULL,
                    job->options.nadir ? "Gamma 0 points forward, and C0 up"
                                       : "Gamma 0 points down, and C0 forward");
    }
    for (size_t i = 0, added = 0; i < lamp->notes.count && added < MOST_NOTES; i++) {
        if (lamp->notes.items[i].source < 0) {
            add_keyword(out, "OTHER", lamp->notes.items[i].key, lamp->notes.items[i].value);
            added++;
        }
    }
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
