#include "tools/lab/studies/comparison/comparison_tables.h"

#include "base/maths.h"
#include "formats/base/choice.h"
#include "formats/results/results_text.h"
#include "tools/lab/assess/detection.h"
#include "tools/lab/check/check_table.h"

#include <stdio.h>
#include <string.h>

typedef enum Better {
    LESS_IS_BETTER = -1,
    NONE_IS_BETTER,
    MORE_IS_BETTER
} Better;

typedef struct FigureRow {
    char label[120];
    int decimals;
    Better better;
    double values[MOST_NAMED_BEAMS];
    ResultMark marks[MOST_NAMED_BEAMS];
} FigureRow;

typedef struct Rows {
    ResultTables *tables;
    const Comparison *comparison;
} Rows;

/* As it is shown, so that no design wins by a digit that nobody sees. */
static double merit(const FigureRow *row, size_t design)
{
    return row->better * round(row->values[design] * pow(10, row->decimals));
}

/* No design is best if all are alike, or if a figure is missing or in doubt. */
static void mark_best(FigureRow *row, size_t count, char letters[static 3 * MOST_NAMED_BEAMS])
{
    double best = -INFINITY;
    double worst = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (isnan(row->values[i]) || row->marks[i] == MARK_DOUBTFUL) {
            return;
        }
        best = fmax(best, merit(row, i));
        worst = fmin(worst, merit(row, i));
    }
    for (size_t i = 0; best > worst && i < count; i++) {
        if (merit(row, i) == best) {
            size_t used = strlen(letters);
            snprintf(letters + used, 4, "%s%c", used > 0 ? ", " : "", design_letter(i));
            row->marks[i] = row->marks[i] == MARK_NONE ? MARK_BEST : row->marks[i];
        }
    }
}

static void add_row(Rows rows, FigureRow row)
{
    size_t count = rows.comparison->count;
    char letters[3 * MOST_NAMED_BEAMS] = "";
    mark_best(&row, count, letters);
    bool is_in_doubt = false;
    result_row(rows.tables);
    result_text(rows.tables, row.label);
    for (size_t i = 0; i < count; i++) {
        result_number(rows.tables, row.values[i], row.decimals);
        result_mark(rows.tables, row.marks[i]);
        is_in_doubt |= row.marks[i] == MARK_DOUBTFUL;
    }
    result_text(rows.tables, is_in_doubt ? "not covered" : letters);
}

[[gnu::format(LID_PRINTF_STYLE, 3, 4)]] static FigureRow row_of(Better better, int decimals,
                                                                const char *format, ...)
{
    FigureRow row = {.decimals = decimals, .better = better};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row.label, sizeof row.label, format, arguments);
    va_end(arguments);
    return row;
}

static double number_at(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static bool is_narrow(const json_t *object)
{
    return json_is_true(json_object_get(object, "scan_too_narrow"));
}

static void add_light(Rows rows)
{
    FigureRow flux = row_of(MORE_IS_BETTER, 0, "Flux of one lamp, lm");
    FigureRow peak = row_of(MORE_IS_BETTER, 0, "Peak of one lamp, cd");
    for (size_t i = 0; i < rows.comparison->count; i++) {
        const Distribution *table = rows.comparison->designs[i].pair.left;
        flux.values[i] = distribution_flux_lm(table);
        peak.values[i] = distribution_peak(table).cd;
    }
    add_row(rows, flux);
    add_row(rows, peak);
}

/* Where a figure stands in the JSON of `reach`. */
typedef struct ReachPlace {
    const char *list;
    size_t index;
    const char *key;
    const char *inner; /* the object in the list's item that has the key, or NULL */
} ReachPlace;

static const json_t *reach_item(const Design *design, ReachPlace place)
{
    const json_t *item = json_array_get(json_object_get(design->reach, place.list), place.index);
    return place.inner ? json_object_get(item, place.inner) : item;
}

static void add_of_reach(Rows rows, FigureRow row, ReachPlace place)
{
    for (size_t i = 0; i < rows.comparison->count; i++) {
        const json_t *item = reach_item(&rows.comparison->designs[i], place);
        row.values[i] = number_at(item, place.key);
        row.marks[i] = isnan(row.values[i]) || is_narrow(item) ? MARK_DOUBTFUL : MARK_NONE;
    }
    add_row(rows, row);
}

static void add_reach(Rows rows)
{
    static const struct {
        const char *key, *words;
    } lines[] = {
        {"left_edge_m", "left edge"}, {"lane_m", "our lane"}, {"right_edge_m", "right edge"}};
    for (size_t level = 0; level < REACH_LEVELS; level++) {
        for (size_t i = 0; i < COUNT_OF(lines); i++) {
            add_of_reach(rows,
                         row_of(MORE_IS_BETTER, 1, "Reach of %g lx, %s, m", reach_levels_lx[level],
                                lines[i].words),
                         (ReachPlace){"reach", level, lines[i].key});
        }
    }
    const size_t middle_level = REACH_LEVELS / 2;
    for (size_t i = 0; i < WIDTH_DISTANCES; i++) {
        add_of_reach(rows,
                     row_of(MORE_IS_BETTER, 1, "Width of %g lx at %g m, m",
                            reach_levels_lx[middle_level], width_distances_m[i]),
                     (ReachPlace){"widths", middle_level * WIDTH_DISTANCES + i, "width_m"});
    }
}

/* A high beam is not shown to oncoming drivers, so its glare decides nothing. */
static void add_glare(Rows rows)
{
    Better better = rows.comparison->role == RATED_LOW ? LESS_IS_BETTER : NONE_IS_BETTER;
    for (size_t i = 0; i < GLARE_DISTANCES; i++) {
        add_of_reach(rows, row_of(better, 3, "Glare at %g m, lx", glare_distances_m[i]),
                     (ReachPlace){"glare", i, "lx"});
    }
    FigureRow worst = row_of(better, 3, "Glare at worst, lx");
    for (size_t i = 0; i < rows.comparison->count; i++) {
        const Design *design = &rows.comparison->designs[i];
        worst.values[i] = number_at(json_object_get(design->reach, "worst_glare"), "lx");
        worst.marks[i] =
            is_narrow(reach_item(design, (ReachPlace){"glare"})) ? MARK_DOUBTFUL : MARK_NONE;
    }
    add_row(rows, worst);
}

static void add_detection(Rows rows)
{
    const json_t *entries = json_object_get(rows.comparison->designs[0].reach, "detection");
    for (int is_dazzled = 0; is_dazzled < 2; is_dazzled++) {
        for (size_t i = 0; i < json_array_size(entries); i++) {
            const char *side =
                json_string_value(json_object_get(json_array_get(entries, i), "side"));
            add_of_reach(
                rows,
                row_of(MORE_IS_BETTER, 0, "Detection%s, %s clothes, %s edge, m",
                       is_dazzled ? " in glare" : "",
                       i % CLOTHES_COUNT == CLOTHES_DARK ? "dark" : "light", side ? side : ""),
                (ReachPlace){"detection", i, "distance_m", is_dazzled ? "in_glare" : NULL});
        }
    }
}

static const json_t *rated_beam(const Comparison *comparison, const json_t *rating)
{
    Span role = choice_name(RATED_ROLE_NAMES, (int)comparison->role);
    return json_object_getn(rating, role.start, role.size);
}

static bool has_narrow_scan(const json_t *approaches)
{
    bool has_one = false;
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        has_one |= is_narrow(json_object_get(approaches, iihs_approaches[i].key));
    }
    return has_one;
}

static void add_ratings(Rows rows)
{
    const Comparison *comparison = rows.comparison;
    bool is_low = comparison->role == RATED_LOW;
    FigureRow hspr = row_of(MORE_IS_BETTER, 2, "HSPR score, as a %s beam", is_low ? "low" : "high");
    FigureRow iihs = is_low ? row_of(LESS_IS_BETTER, 2, "IIHS demerits for visibility")
                            : row_of(MORE_IS_BETTER, 1, "IIHS straight, right edge, m");
    for (size_t i = 0; i < comparison->count; i++) {
        const json_t *scored = rated_beam(comparison, comparison->designs[i].hspr);
        hspr.values[i] = number_at(scored, "score");
        size_t narrow_count = json_array_size(json_object_get(scored, "scan_too_narrow"));
        hspr.marks[i] = narrow_count > 0 ? MARK_DOUBTFUL : MARK_NONE;

        const json_t *driven = rated_beam(comparison, comparison->designs[i].iihs);
        const json_t *approaches = json_object_get(driven, "approaches");
        iihs.values[i] = is_low
                             ? number_at(driven, "demerits")
                             : number_at(json_object_get(approaches, "straight"), "right_edge_m");
        iihs.marks[i] = has_narrow_scan(approaches) ? MARK_DOUBTFUL : MARK_NONE;
    }
    add_row(rows, hspr);
    add_row(rows, iihs);
}

static Verdict verdict_in(const json_t *object)
{
    const char *name = json_string_value(json_object_get(object, "verdict"));
    Verdict verdict = VERDICT_PASS;
    while (verdict < VERDICT_FAIL && !(name && strcmp(name, verdict_name(verdict)) == 0)) {
        verdict++;
    }
    return verdict;
}

static const json_t *test_of(const Design *design, size_t number)
{
    return json_array_get(json_object_get(design->check, "tests"), number);
}

static void add_margins(Rows rows)
{
    const Comparison *comparison = rows.comparison;
    const Design *designs = comparison->designs;
    for (size_t k = 0; test_of(designs, k); k++) {
        const char *name = json_string_value(json_object_get(test_of(designs, k), "name"));
        FigureRow row = row_of(MORE_IS_BETTER, 1, "%s", name ? name : "");
        for (size_t i = 0; i < comparison->count; i++) {
            row.values[i] = 100 * number_at(test_of(&designs[i], k), "allowed_margin");
            row.marks[i] = verdict_mark(verdict_in(test_of(&designs[i], k)));
        }
        add_row(rows, row);
    }
    FigureRow least = row_of(MORE_IS_BETTER, 1, "The least margin");
    for (size_t i = 0; i < comparison->count; i++) {
        least.values[i] = 100 * number_at(designs[i].check, "allowed_margin");
        least.marks[i] = verdict_mark(verdict_in(designs[i].check));
    }
    add_row(rows, least);
    result_row(rows.tables);
    result_text(rows.tables, "Verdict");
    for (size_t i = 0; i < comparison->count; i++) {
        result_verdict(rows.tables, verdict_in(designs[i].check));
    }
}

static void add_headings(Rows rows, const char *first, bool has_names)
{
    result_heading(rows.tables, "%s", first);
    for (size_t i = 0; i < rows.comparison->count; i++) {
        result_heading(rows.tables, "%c%s%s", design_letter(i), has_names ? ": " : "",
                       has_names ? rows.comparison->names.of_beam[i].text : "");
    }
    result_heading(rows.tables, rows.comparison->count > 2 ? "Best" : "Better");
}

static void add_notes(Rows rows)
{
    const Comparison *comparison = rows.comparison;
    result_note_histories(rows.tables, &comparison->histories);
    for (size_t i = 0; i < comparison->warnings.count; i++) {
        result_note(rows.tables, "Warning: %s", comparison->warnings.items[i].text);
    }
    result_note(rows.tables, COMPARISON_DISCLAIMER);
}

void comparison_add_tables(ResultTables *tables, const Comparison *comparison, bool has_names)
{
    Rows rows = {tables, comparison};
    result_table_add(tables, "Light and ratings");
    result_note(tables, "%s", comparison_setting_sentence(comparison).text);
    add_headings(rows, "Figure", has_names);
    add_light(rows);
    add_reach(rows);
    add_glare(rows);
    add_detection(rows);
    add_ratings(rows);
    result_note(tables, "%s", comparison_detection_sentence(comparison).text);
    add_notes(rows);
    const json_t *check = comparison->designs[0].check;
    if (check) {
        const char *title = json_string_value(json_object_get(check, "rules"));
        result_table_add(tables, "Margins");
        result_note(tables, "%s", title ? title : "");
        add_headings(rows, "Margin, %", has_names);
        add_margins(rows);
        add_notes(rows);
    }
}

void comparison_as_text(Buffer *out, const Comparison *comparison)
{
    for (size_t i = 0; i < comparison->count; i++) {
        buffer_printf(out, "%c: %s\n", design_letter(i), comparison->names.of_beam[i].text);
    }
    ResultTables tables = {};
    comparison_add_tables(&tables, comparison, false);
    out->failed |= tables.failed;
    for (size_t i = 0; !tables.failed && i < tables.count; i++) {
        NumberText room;
        buffer_printf(out, "\n%s\n", result_cell_words(&tables.items[i].notes_above, 0, &room));
        result_table_as_text(out, &tables.items[i]);
    }
    result_tables_free(&tables);
    buffer_printf(out, "\n%s\n", comparison_detection_sentence(comparison).text);
    histories_as_text(out, &comparison->histories);
    buffer_add_text(out, COMPARISON_DISCLAIMER "\n");
}
