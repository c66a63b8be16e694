#include "formats/plot/check_report.h"

#include "core/maths.h"
#include "formats/base/text.h"

#include <stdio.h>

#define PAGE_WIDTH 595.0 /* A4 */
#define PAGE_HEIGHT 842.0
#define MARGIN 48.0
#define LINE_HEIGHT 14.0
#define NOTE_HEIGHT 10.0
#define SMALL 8.5

enum {
    MOST_NOTES = 10,
    MOST_FACT_LINES = 3
};

typedef struct Report {
    cairo_t *cr;
    const Findings *findings;
    double y;
    int page;
} Report;

static void end_page(Report *report)
{
    TextStyle style = {7.5, FAINT_INK, .widest = PAGE_WIDTH - 2 * MARGIN - 70};
    const char *source = report->findings->rules->source;
    canvas_text(report->cr, MARGIN, PAGE_HEIGHT - 38, style, CHECK_DISCLAIMER);
    canvas_text(report->cr, MARGIN, PAGE_HEIGHT - 28, style, "%s%s",
                *source ? "The limits are from " : "", source);
    style.align = ALIGN_RIGHT;
    canvas_text(report->cr, PAGE_WIDTH - MARGIN, PAGE_HEIGHT - 28, style, "lid %s, page %d",
                lid_version(), ++report->page);
    canvas_text(report->cr, PAGE_WIDTH - MARGIN, PAGE_HEIGHT - 38, style, "%s",
                report->findings->date);
    cairo_show_page(report->cr);
    report->y = MARGIN;
}

static void make_room(Report *report, double height)
{
    if (report->y + height > PAGE_HEIGHT - MARGIN) {
        end_page(report);
    }
}

/* The bytes of the text that fit on a line, up to a space if there is one. */
static size_t fitting_size(cairo_t *cr, TextStyle style, const char *text)
{
    Sentence line;
    snprintf(line.text, sizeof line.text, "%s", text);
    for (char *space = strrchr(line.text, ' ');
         space && canvas_text_width(cr, style, line.text) > style.widest;
         space = strrchr(line.text, ' ')) {
        *space = 0;
    }
    return strlen(line.text);
}

static void write_fact_in(Report *report, Colour colour, const char *key, const char *value)
{
    TextStyle style = {SMALL, colour, .widest = PAGE_WIDTH - 2 * MARGIN - 90};
    /* Measuring a broken character would spoil the whole page. */
    char *clean = text_clean_copy(span_of(value));
    const char *rest = clean ? clean : "";
    for (int line = 0; *rest && line < MOST_FACT_LINES; line++) {
        size_t size =
            line + 1 < MOST_FACT_LINES ? fitting_size(report->cr, style, rest) : strlen(rest);
        make_room(report, LINE_HEIGHT);
        canvas_text(report->cr, MARGIN, report->y, (TextStyle){SMALL, FAINT_INK, .widest = 84},
                    "%s", line == 0 ? key : "");
        canvas_text(report->cr, MARGIN + 90, report->y, style, "%.*s", (int)size, rest);
        report->y += LINE_HEIGHT - 1;
        rest += size + (rest[size] == ' ');
    }
    free(clean);
}

static void write_fact(Report *report, const char *key, const char *value)
{
    write_fact_in(report, INK, key, value);
}

static void write_caution(Report *report, const char *key, const char *value)
{
    write_fact_in(report, verdict_colour(VERDICT_NOT_COVERED, false), key, value);
}

static void write_heading(Report *report, double size, const char *text, Verdict verdict)
{
    canvas_text(report->cr, MARGIN, report->y, (TextStyle){size, INK, .bold = true, .widest = 390},
                "%s", text);
    canvas_text(report->cr, PAGE_WIDTH - MARGIN, report->y,
                (TextStyle){size, verdict_colour(verdict, false), ALIGN_RIGHT, true}, "%s",
                verdict_name(verdict));
    report->y += 1.7 * size;
}

static void write_lamp(Report *report, const CheckedLamp *checked)
{
    const Lamp *lamp = checked->lamp;
    report->y += LINE_HEIGHT / 2;
    make_room(report, 3 * LINE_HEIGHT);
    canvas_text(report->cr, MARGIN, report->y, (TextStyle){SMALL, INK, .bold = true}, "%s",
                checked->heading);
    write_fact(report, "", check_lamp_sentence(checked).text);
    write_fact(report, "Light", check_light_sentence(checked).text);
    write_fact(report, "Scan", check_scan_sentence(checked).text);
    size_t shown = 0;
    for (size_t i = 0; i < lamp->notes.count; i++) {
        const Note *note = &lamp->notes.items[i];
        if (note->source < 0 ? shown++ < 2 * (size_t)MOST_NOTES
                             : note->source == 0 && shown++ < MOST_NOTES) {
            write_fact(report, note->key, note->value);
        }
    }
}

static void write_facts(Report *report)
{
    const Findings *findings = report->findings;
    write_heading(report, 16, findings->rules->title, findings_worst(findings)->result.verdict);
    write_fact(report, "Checked on", findings->date);
    write_fact(report, "Pair", check_pair_sentence(findings).text);
    write_fact(report, "Tests", check_scope_sentence(findings).text);
    for (size_t i = 0; i < findings->warning_count; i++) {
        write_caution(report, "Warning", findings->warnings[i].text);
    }
    for (size_t i = 0; i < findings->lamp_count; i++) {
        write_lamp(report, &findings->lamps[i]);
    }
}

static double row_height(const TableRow *row)
{
    return LINE_HEIGHT + (row->note.text[0] ? NOTE_HEIGHT : 0);
}

static void write_row(Report *report, const TableRow *row, const TestResult *result)
{
    static const double places[COLUMN_COUNT] = {4, 158, 202, 246, 300, 312, 374};
    Box band = {MARGIN, report->y - LINE_HEIGHT / 2, PAGE_WIDTH - 2 * MARGIN, row_height(row)};
    Colour colour = INK;
    if (result) {
        colour = verdict_colour(
            test_passes_by_allowance(result) ? VERDICT_NOT_COVERED : result->verdict, false);
    }
    if (!result || result->verdict != VERDICT_PASS || test_passes_by_allowance(result)) {
        canvas_fill(report->cr, band, colour, 0.09);
    }
    canvas_fill(report->cr, (Box){band.x, band.y + band.height, band.width, 0.3}, FAINT_INK, 0.4);
    for (TableColumn column = 0; column < COLUMN_COUNT; column++) {
        bool is_figure = column >= COLUMN_VALUE && column <= COLUMN_MARGIN;
        TextStyle style = {SMALL, INK, is_figure ? ALIGN_RIGHT : ALIGN_LEFT, !result, 124};
        style.colour = column == COLUMN_VERDICT ? colour : INK;
        style.size = result && column == COLUMN_PLACE && test_remark(result) ? 7 : SMALL;
        canvas_text(report->cr, MARGIN + places[column], report->y, style, "%s",
                    row->cells[column]);
    }
    canvas_text(report->cr, MARGIN + 14, report->y + NOTE_HEIGHT + 1, (TextStyle){7.5, colour},
                "%s", row->note.text);
    report->y += band.height;
}

static void write_table(Report *report, const CheckResult *check)
{
    const RuleSet *rules = report->findings->rules;
    TableRow heading = check_heading();
    write_row(report, &heading, NULL);
    for (size_t i = 0; i < rules->test_count; i++) {
        TableRow row = check_row(&rules->tests[i], &check->tests[i]);
        if (report->y + row_height(&row) > PAGE_HEIGHT - MARGIN) {
            end_page(report);
            write_row(report, &heading, NULL);
        }
        write_row(report, &row, &check->tests[i]);
    }
}

static void write_results(Report *report, const JudgedBeam *judged)
{
    const RuleSet *rules = report->findings->rules;
    report->y += LINE_HEIGHT;
    make_room(report, 10 * LINE_HEIGHT); /* so that no heading ends a page */
    if (report->findings->lamp_count > 1) {
        write_heading(report, 11, judged->heading, judged->result.verdict);
    }
    write_fact(report, "Cut-off", check_cut_off_sentence(rules, &judged->result).text);
    write_fact(report, "Aim", check_aim_sentence(&judged->result).text);
    write_caution(report, "Tolerance", check_allowance_sentence(rules, &judged->result).text);
    report->y += LINE_HEIGHT / 2;
    write_table(report, &judged->result);
}

static bool write_plot(Report *report, bool (*draw)(cairo_t *, Box, const Plot *), const Plot *plot)
{
    const Box area = {0, 0, 800, 480};
    double scale = (PAGE_WIDTH - MARGIN) / area.width;
    make_room(report, scale * area.height);
    cairo_save(report->cr);
    cairo_translate(report->cr, MARGIN / 2, report->y);
    cairo_scale(report->cr, scale, scale);
    bool ok = draw(report->cr, area, plot);
    cairo_restore(report->cr);
    report->y += scale * area.height + LINE_HEIGHT;
    return ok;
}

typedef enum BeamPlot {
    PLOT_TEST_POINTS,
    PLOT_WHOLE_BEAM,
    PLOT_CUTS,
    BEAM_PLOT_COUNT
} BeamPlot;

static bool write_beam_plot(Report *report, BeamPlot kind, const JudgedBeam *judged)
{
    static const char *const titles[] = {"The test points", "The whole beam, as measured",
                                         "Cuts, as measured"};
    bool is_pair = report->findings->lamp_count > 1;
    char title[80];
    snprintf(title, sizeof title, "%s%s%s", is_pair ? judged->heading : "", is_pair ? ". " : "",
             titles[kind]);
    Plot plot = {title, {judged->beam, judged->beam}};
    if (kind == PLOT_TEST_POINTS) {
        plot.h_deg = (Range){-14, 14};
        plot.v_deg = (Range){-5, 5};
        plot.rules = report->findings->rules;
        plot.check = &judged->result;
    }
    return write_plot(report, kind == PLOT_CUTS ? plot_cuts : plot_candela, &plot);
}

/* Kind by kind, so that the two lamps of a pair can be compared. */
static bool write_plots(Report *report, const LampPair *pair)
{
    const Findings *findings = report->findings;
    bool ok = true;
    for (BeamPlot kind = 0; kind < BEAM_PLOT_COUNT; kind++) {
        for (size_t i = 0; ok && i < findings->judged_count; i++) {
            ok = write_beam_plot(report, kind, &findings->judged[i]);
        }
    }
    Plot road = {"On the road, as measured", *pair};
    return ok && write_plot(report, plot_road, &road);
}

bool check_report_write(const char *path, const Findings *findings, const LampPair *pair,
                        lid_error *error)
{
    if (!span_is(path_ending(path), "pdf")) {
        return lid_fail(error, path, 0, "a report's name must end in .pdf");
    }
    Page page;
    bool ok = page_begin(&page, path, PAGE_WIDTH, PAGE_HEIGHT, error);
    if (ok) {
        Report report = {page.cr, findings, MARGIN + 8};
        write_facts(&report);
        for (size_t i = 0; i < findings->judged_count; i++) {
            write_results(&report, &findings->judged[i]);
        }
        ok = write_plots(&report, pair) || lid_fail_memory(error);
        end_page(&report);
    }
    return page_finish(&page, ok, error);
}
