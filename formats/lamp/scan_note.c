#include "formats/lamp/scan_note.h"

#include "formats/base/number.h"

enum {
    MOST_SCANS = 4096 /* keeps a damaged file from slowing every question about coverage */
};

/* A word, and the numbers that follow it. */
typedef struct Clause {
    const char *word;
    double *numbers[3]; /* they end at a NULL */
} Clause;

enum {
    LEVEL_CLAUSES = 5,
    ALL_CLAUSES = 8
};

/* A scan that is not turned has only the first LEVEL_CLAUSES. */
typedef struct Clauses {
    Clause items[ALL_CLAUSES];
} Clauses;

static Clause direction_clause(const char *word, Direction *direction)
{
    return (Clause){word, {&direction->right, &direction->up, &direction->forward}};
}

static Clauses clauses_of(Scan *scan)
{
    return (Clauses){{
        {"H", {&scan->window.left_deg, &scan->window.right_deg}},
        {"V", {&scan->window.bottom_deg, &scan->window.top_deg}},
        {"steps", {&scan->h_step_deg, &scan->v_step_deg}},
        {"fine", {&scan->fine_bottom_deg, &scan->fine_top_deg}},
        {"coarse", {&scan->coarse_v_step_deg}},
        direction_clause("right", &scan->orientation.right),
        direction_clause("up", &scan->orientation.up),
        direction_clause("forward", &scan->orientation.forward),
    }};
}

void scan_note_write(Buffer *out, const Scan *scan)
{
    Scan copy = *scan;
    Clauses clauses = clauses_of(&copy);
    size_t count = orientation_is_level(&scan->orientation) ? LEVEL_CLAUSES : ALL_CLAUSES;
    buffer_add_text(out, scan->geometry == GEOMETRY_A ? "A" : "B");
    for (const Clause *clause = clauses.items; clause < clauses.items + count; clause++) {
        buffer_printf(out, " %s", clause->word);
        for (size_t i = 0; i < COUNT_OF(clause->numbers) && clause->numbers[i]; i++) {
            buffer_printf(out, " %s", number_format_double(*clause->numbers[i] + 0.0).text);
        }
    }
    buffer_add_text(out, " end");
}

bool scan_note_is_needed(const ScanList *scans, const Distribution *table)
{
    if (scans->count != 1) {
        return scans->count > 1;
    }
    Scan stated = scans->items[0];
    Scan own = scan_of_axes(table->geometry, table->orientation, table->h, table->v);
    Clauses a = clauses_of(&stated);
    Clauses b = clauses_of(&own);
    bool differs = stated.geometry != own.geometry;
    for (size_t i = 0; i < ALL_CLAUSES; i++) {
        for (size_t k = 0; k < COUNT_OF(a.items[i].numbers) && a.items[i].numbers[k]; k++) {
            differs |= *a.items[i].numbers[k] != *b.items[i].numbers[k];
        }
    }
    return differs;
}

static Span take_token(Span *rest)
{
    *rest = span_trim(*rest);
    return span_take_until(rest, ' ');
}

static bool take_clause(Span *rest, const Clause *clause)
{
    bool ok = span_is(take_token(rest), clause->word);
    for (size_t i = 0; ok && i < COUNT_OF(clause->numbers) && clause->numbers[i]; i++) {
        ok = number_parse(take_token(rest), clause->numbers[i]);
    }
    return ok;
}

/* The word "end" shows that no digits were cut off. */
static bool take_scan(Span *rest, Scan *scan)
{
    Span type = take_token(rest);
    *scan = (Scan){span_is(type, "B") ? GEOMETRY_B : GEOMETRY_A, orientation_level()};
    Clauses clauses = clauses_of(scan);
    bool ok = span_is_one_of(type, "A B");
    for (size_t i = 0; ok && i < ALL_CLAUSES; i++) {
        Span ahead = *rest;
        if (i == LEVEL_CLAUSES && span_is(take_token(&ahead), "end")) {
            break;
        }
        ok = take_clause(rest, &clauses.items[i]);
    }
    return ok && span_is(take_token(rest), "end") && scan_is_valid(scan);
}

bool scan_note_read(Span note, ScanList *scans, const char *path, size_t line, lid_error *error)
{
    Span rest = note;
    do {
        Scan scan;
        if (!take_scan(&rest, &scan) || scans->count == MOST_SCANS) {
            return lid_fail(error, path, line,
                            "the note of where the beam was measured is damaged: \"%.*s\"; "
                            "without it, the whole table would count as measured",
                            SPAN_QUOTE(span_trim(note)));
        }
        if (!LIST_PUSH(*scans, scan)) {
            return lid_fail_memory(error);
        }
    } while (span_trim(rest).size > 0);
    return true;
}
