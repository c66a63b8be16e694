#include "tools/plot/studies/comparison_report.h"

#include "base/maths.h"
#include "tools/lab/studies/comparison/comparison_tables.h"
#include "tools/plot/footnote.h"
#include "tools/plot/plot_road.h"
#include "tools/plot/studies/isolux_overlay.h"
#include "tools/plot/studies/result_pages.h"

#include <stdio.h>

#define ISOLUX_HEIGHT 620.0
#define CUTS_HEIGHT 410.0
#define SHEET_PLOT_WIDTH 860.0

typedef struct Sheet {
    const Comparison *comparison;
    ResultTables tables;
    Title names[MOST_NAMED_BEAMS]; /* with their letters */
    Plot isolux, cuts;
} Sheet;

static Range range_of_reach(const Comparison *comparison)
{
    Range widest_m = {};
    for (size_t i = 0; i < comparison->count; i++) {
        Reach reach = reach_measure(&comparison->designs[i].pair);
        widest_m.to = fmax(widest_m.to, road_plot_ahead_m(&reach).to);
    }
    return widest_m;
}

static void prepare_plots(Sheet *sheet)
{
    const Comparison *comparison = sheet->comparison;
    Plot plot = {.beam_count = comparison->count};
    for (size_t i = 0; i < comparison->count; i++) {
        snprintf(sheet->names[i].text, sizeof sheet->names[i].text, "%c: %.300s", design_letter(i),
                 comparison->names.of_beam[i].text);
        plot.beams[i] = (PlotBeam){sheet->names[i].text, comparison->designs[i].pair.left};
    }
    sheet->cuts = plot;
    sheet->cuts.title = "The cuts";
    sheet->isolux = plot;
    sheet->isolux.title = "The isolux lines";
    sheet->isolux.lamps = comparison->designs[0].pair;
    sheet->isolux.ahead_m = range_of_reach(comparison);
}

static void write_figures(Document *document, const void *content)
{
    const Sheet *sheet = content;
    const Comparison *comparison = sheet->comparison;
    document_heading(document, 16, "Designs compared", "", INK);
    for (size_t i = 0; i < comparison->count; i++) {
        document_bold_fact(document, (char[]){design_letter(i), '\0'},
                           comparison->names.of_beam[i].text);
    }
    document_fact(document, "Mounting", comparison_setting_sentence(comparison).text);
    document_fact(document, "Pedestrians", comparison_detection_sentence(comparison).text);
    const char *rules = json_string_value(json_object_get(comparison->designs[0].check, "rules"));
    document_fact(document, "Rules", rules ? rules : "");
    document_histories(document, &comparison->histories);
    for (size_t i = 0; i < comparison->warnings.count; i++) {
        document_fact_in(document, verdict_colour(VERDICT_NOT_COVERED, false), "Warning",
                         comparison->warnings.items[i].text);
    }
    for (size_t i = 0; i < sheet->tables.count; i++) {
        document_result_table(document, &sheet->tables.items[i]);
    }
}

static bool write_document(const char *path, const Sheet *sheet, lid_error *error)
{
    Document document;
    Footer footer = {{COMPARISON_DISCLAIMER, ""}, sheet->comparison->date.text};
    bool ok = document_begin(&document, path, footer, error);
    if (ok) {
        write_figures(&document, sheet);
        document_new_page(&document);
        ok = (document_plot(&document, plot_isolux_overlay, &sheet->isolux, ISOLUX_HEIGHT) &&
              document_plot(&document, plot_cuts, &sheet->cuts, CUTS_HEIGHT)) ||
             lid_fail_memory(error);
    }
    return document_finish(&document, ok, error);
}

/* The figures are set as on one long page of the document, with the plots beside them. */
static bool write_picture(const char *path, const Sheet *sheet, lid_error *error)
{
    Box figures = document_draw_endless(NULL, write_figures, sheet);
    Box isolux = {figures.width, 0, SHEET_PLOT_WIDTH, ISOLUX_HEIGHT};
    Box cuts = {figures.width, ISOLUX_HEIGHT, SHEET_PLOT_WIDTH, CUTS_HEIGHT};
    Page page = {};
    bool ok = page_begin(&page, path, cuts.x + cuts.width,
                         fmax(figures.height, cuts.y + cuts.height), error);
    if (ok) {
        document_draw_endless(page.cr, write_figures, sheet);
        ok = (plot_isolux_overlay(page.cr, isolux, &sheet->isolux) &&
              plot_cuts(page.cr, cuts, &sheet->cuts)) ||
             lid_fail_memory(error);
    }
    return page_finish(&page, ok, error);
}

bool comparison_report_write(const char *path, const Comparison *comparison, lid_error *error)
{
    Sheet sheet = {comparison};
    comparison_add_tables(&sheet.tables, comparison, false);
    prepare_plots(&sheet);
    bool ok = buffer_check(&sheet.tables, error);
    for (size_t i = 0; ok && i < comparison->count; i++) {
        ok = lamp_protect_inputs(comparison->designs[i].beam->lamp, path, error);
    }
    ok = ok && (span_is(path_ending(path), "pdf") ? write_document(path, &sheet, error)
                                                  : write_picture(path, &sheet, error));
    result_tables_free(&sheet.tables);
    return ok;
}
