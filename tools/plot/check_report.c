#include "tools/plot/check_report.h"

#include "base/maths.h"

#include <stdio.h>

#define REPORT_PLOT_HEIGHT 500.0

enum {
    MOST_NOTES = 10
};

static void write_caution(Document *document, const char *key, const char *value)
{
    document_fact_in(document, verdict_colour(VERDICT_NOT_COVERED, false), key, value);
}

static void write_heading(Document *document, double size, const char *text, Verdict verdict)
{
    document_heading(document, size, text, verdict_name(verdict), verdict_colour(verdict, false));
}

static void write_lamp_name(Document *document, const CheckedLamp *checked)
{
    document_skip(document, 0.5);
    document_keep_together(document, 4);
    document_bold_fact(document, checked->heading, check_lamp_sentence(checked).text);
}

static void write_lamp(Document *document, const CheckedLamp *checked)
{
    write_lamp_name(document, checked);
    document_fact(document, "Light", check_light_sentence(checked).text);
    document_fact(document, "Scan", check_scan_sentence(checked).text);
    Buffer corrections = {0};
    history_list_corrections(&corrections, checked->history);
    document_fact(document, "Corrections", buffer_text(&corrections));
    buffer_free(&corrections);
}

/* The lamp's own, and those of one of its lit sources. Without any, no name is written. */
static void write_notes(Document *document, const CheckedLamp *checked, bool needs_name)
{
    const Lamp *lamp = checked->chosen->lamp;
    ptrdiff_t sample = beam_first_noted_source(checked->chosen);
    size_t shown = 0;
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (beam_shows_note(checked->chosen, note) &&
            (note->source < 0 ? shown++ < 2 * (size_t)MOST_NOTES
                              : note->source == sample && shown++ < MOST_NOTES)) {
            if (needs_name) {
                write_lamp_name(document, checked);
                needs_name = false;
            }
            document_fact(document, note->key, note->value);
        }
    }
}

void check_write_lamp_notes(Document *document, const CheckedLamp *checked)
{
    write_notes(document, checked, true);
}

static void write_facts(Document *document, const Findings *findings, bool has_notes)
{
    document_fact(document, "Pair", check_pair_sentence(findings).text);
    document_fact(document, "Tests", check_scope_sentence(findings).text);
    for (size_t i = 0; i < findings->warning_count; i++) {
        write_caution(document, "Warning", findings->warnings[i].text);
    }
    for (size_t i = 0; i < findings->lamp_count; i++) {
        write_lamp(document, &findings->lamps[i]);
        if (has_notes) {
            write_notes(document, &findings->lamps[i], false);
        }
    }
}

static void write_test(Document *document, const DocumentTable *table, size_t number,
                       const void *content)
{
    const JudgedBeam *judged = content;
    const TestResult *result = &judged->result.tests[number];
    TableRow words = check_row(&judged->rules->tests[number], result,
                               check_uses_allowances(judged->rules, &judged->result));
    Verdict shown = test_passes_by_allowance(result) ? VERDICT_NOT_COVERED : result->verdict;
    DocumentRow row = {.note = words.note.text,
                       .colour = verdict_colour(shown, false),
                       .is_shaded = shown != VERDICT_PASS,
                       .is_bold = shown == VERDICT_FAIL};
    for (TableColumn column = 0; column < COLUMN_COUNT; column++) {
        row.cells[column] = words.cells[column];
    }
    document_row(document, table, &row);
}

static void write_table(Document *document, const JudgedBeam *judged)
{
    TableRow heading = check_heading(check_uses_allowances(judged->rules, &judged->result));
    const DocumentTable table = {{
        {heading.cells[COLUMN_NAME], 4, ALIGN_LEFT, 104},
        {heading.cells[COLUMN_VALUE], 142, ALIGN_RIGHT},
        {heading.cells[COLUMN_MIN], 183, ALIGN_RIGHT},
        {heading.cells[COLUMN_MAX], 224, ALIGN_RIGHT},
        {heading.cells[COLUMN_MARGIN], 272, ALIGN_RIGHT, 48},
        {heading.cells[COLUMN_VERDICT], 280, ALIGN_LEFT, .is_tinted = true},
        {heading.cells[COLUMN_UNMOVED], 368, ALIGN_RIGHT},
        {heading.cells[COLUMN_PLACE], 376, ALIGN_LEFT, 122},
    }};
    document_table(document, &table, judged->rules->test_count, write_test, judged);
}

typedef struct Results {
    const JudgedBeam *judged;
    bool is_of_pair;
} Results;

static void write_results(Document *document, const void *content)
{
    const Results *results = content;
    const JudgedBeam *judged = results->judged;
    const RuleSet *rules = judged->rules;
    if (results->is_of_pair) {
        write_heading(document, 11, judged->heading, judged->result.verdict);
    }
    document_fact(document, "Margin", check_margin_sentence(rules, &judged->result).text);
    document_fact(document, "Cut-off", check_cut_off_sentence(judged).text);
    document_fact(document, "Aim", check_aim_sentence(judged).text);
    write_caution(document, "Tolerance", check_allowance_sentence(rules, &judged->result).text);
    document_skip(document, 0.5);
    write_table(document, judged);
}

static void write_colour(Document *document, const void *content)
{
    const CheckedLamp *lamp = content;
    const ColourResult *colour = &lamp->colour;
    Sentence heading;
    snprintf(heading.text, sizeof heading.text, "%s's colour, as %s", lamp->heading,
             colour->region->title);
    write_heading(document, 11, heading.text, colour->verdict);
    for (size_t i = 0; i < colour->reading_count; i++) {
        document_fact(document, colour->readings[i].place,
                      colour_reading_words(&colour->readings[i]).text);
    }
}

void check_write_results(Document *document, const Findings *findings, bool has_notes)
{
    write_facts(document, findings, has_notes);
    for (size_t i = 0; i < findings->judged_count; i++) {
        document_skip(document, 1);
        document_keep_whole(document, write_results,
                            &(Results){&findings->judged[i], findings->lamp_count > 1});
    }
    for (size_t i = 0; i < findings->lamp_count && findings->lamps[i].colour.region; i++) {
        document_skip(document, 1);
        document_keep_whole(document, write_colour, &findings->lamps[i]);
    }
}

typedef enum BeamPlot {
    PLOT_TEST_POINTS,
    PLOT_WHOLE_BEAM,
    PLOT_CUTS,
    PLOT_GRADIENT,
    BEAM_PLOT_COUNT
} BeamPlot;

static Angles movement_of(const CheckResult *check)
{
    return (Angles){check->aim.h_deg + check->best_shift.h_deg,
                    check->aim.v_deg + check->best_shift.v_deg};
}

static bool was_moved(const CheckResult *check)
{
    Angles moved = movement_of(check);
    return moved.h_deg != 0 || moved.v_deg != 0;
}

static Sentence beam_plot_title(const Findings *findings, const JudgedBeam *judged,
                                const char *subject)
{
    bool is_pair = findings->lamp_count > 1;
    char state[80];
    snprintf(state, sizeof state, "as %s", judged->was_corrected ? "corrected" : "measured");
    if (was_moved(&judged->result)) {
        Angles moved = movement_of(&judged->result);
        snprintf(state, sizeof state, "moved by H %+.2f°, V %+.2f°", moved.h_deg, moved.v_deg);
    }
    Sentence title;
    snprintf(title.text, sizeof title.text, "%s%s%s, %s", is_pair ? judged->heading : "",
             is_pair ? ". " : "", subject, state);
    return title;
}

static bool write_beam_plot(Document *document, const Findings *findings, BeamPlot kind,
                            const JudgedBeam *judged)
{
    static const char *const subjects[] = {"The test points", "The whole beam", "Cuts",
                                           "The cut-off"};
    static const PlotFunction plots[] = {plot_candela, plot_candela, plot_cuts, plot_gradient};
    static const Angles on_axis = {0, 0};
    const RuleSet *rules = judged->rules;
    Sentence title = beam_plot_title(findings, judged, subjects[kind]);
    Plot plot = {title.text, {judged->beam, judged->beam}, {movement_of(&judged->result)}};
    plot.rules = rules;
    if (kind == PLOT_CUTS) {
        plot.cut_at = rules_are_for_signal(rules) ? &on_axis : NULL;
    } else {
        plot.check = &judged->result;
        plot.names_only_failures = kind == PLOT_WHOLE_BEAM;
    }
    if (kind == PLOT_TEST_POINTS) {
        const Window middle_of_beam = {-14, 14, -5, 5};
        Window shown = window_union(middle_of_beam, tests_window(rules, plot.check, true));
        plot.h_deg = (Range){shown.left_deg, shown.right_deg};
        plot.v_deg = (Range){shown.bottom_deg, shown.top_deg};
    }
    return document_plot(document, plots[kind], &plot, REPORT_PLOT_HEIGHT);
}

static bool write_road_plot(Document *document, const Findings *findings, Pair mount)
{
    LampPair pair = {findings->lamps[0].beam, findings->lamps[findings->lamp_count - 1].beam,
                     mount.first, mount.second};
    const CheckResult *left = &findings->judged[0].result;
    const CheckResult *right = &findings->judged[findings->judged_count - 1].result;
    const char *unmoved = histories_have_corrections(&findings->histories)
                              ? "On the road, as corrected"
                              : "On the road, as measured";
    Plot road = {was_moved(left) || was_moved(right) ? "On the road, aimed as in the table"
                                                     : unmoved,
                 pair,
                 {movement_of(left), movement_of(right)}};
    return document_plot(document, plot_road, &road, REPORT_PLOT_HEIGHT);
}

/* Kind by kind, so that the two lamps of a pair can be compared. */
bool check_write_plots(Document *document, const Findings *findings, Pair mount, CheckPlots which)
{
    bool ok = true;
    for (BeamPlot kind = 0; kind < BEAM_PLOT_COUNT; kind++) {
        bool is_wanted = (kind != PLOT_GRADIENT || findings->rules->has_cut_off) &&
                         (kind != PLOT_CUTS || which == PLOTS_ALL);
        for (size_t i = 0; ok && is_wanted && i < findings->judged_count; i++) {
            ok = write_beam_plot(document, findings, kind, &findings->judged[i]);
        }
    }
    bool shows_road = which == PLOTS_ALL && !rules_are_for_signal(findings->rules);
    return ok && (!shows_road || write_road_plot(document, findings, mount));
}

bool check_report_write(const char *path, const Findings *findings, Pair mount, lid_error *error)
{
    Sentence source = check_source_sentence(findings->rules);
    Document document;
    Footer footer = {{CHECK_DISCLAIMER, source.text}, findings->date.text};
    bool ok = document_begin(&document, path, footer, error);
    if (ok) {
        write_heading(&document, 16, findings->rules->title, findings_verdict(findings));
        document_fact(&document, "Checked on", findings->date.text);
        check_write_results(&document, findings, true);
        ok = check_write_plots(&document, findings, mount, PLOTS_ALL) || lid_fail_memory(error);
    }
    return document_finish(&document, ok, error);
}
