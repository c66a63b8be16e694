#include "tools/plot/studies/variation_report.h"

#include "tools/lab/check/check_words.h"
#include "tools/lab/studies/vary/variation_print.h"
#include "tools/plot/source_regions.h"
#include "tools/plot/studies/aim_plot.h"
#include "tools/plot/studies/result_pages.h"

#include <stdio.h>

#define REPORT_PLOT_HEIGHT 500.0

static bool map_sources(SourceRegions *map, const Variation *variation, lid_error *error)
{
    if (!source_regions_create(map, variation->beam, error)) {
        return false;
    }
    map->tells_needed = true;
    for (size_t i = 0; i < variation->source_out_count; i++) {
        const SourceOut *out = &variation->sources_out[i];
        map->sources[out->source].is_needed = out->verdict != VERDICT_PASS;
    }
    return true;
}

static void write_facts(Document *document, const Variation *variation)
{
    const Findings *nominal = variation->nominal;
    const CheckedLamp *lamp = &nominal->lamps[0];
    document_heading(document, 16, "What tolerances do", "", INK);
    document_fact(document, "Rules", nominal->rules->title);
    document_fact(document, "Tests", check_scope_sentence(nominal).text);
    document_fact(document, "Lamp", check_lamp_sentence(lamp).text);
    document_fact(document, "Scan", check_scan_sentence(lamp).text);
    Buffer corrections = {};
    history_list_corrections(&corrections, lamp->history);
    document_fact(document, "Corrections", buffer_text(&corrections));
    buffer_free(&corrections);
    document_fact(document, "Tolerances", variation_tolerances_sentence(variation).text);
    for (size_t i = 0; i < nominal->warning_count; i++) {
        document_fact_in(document, verdict_colour(VERDICT_NOT_COVERED, false), "Warning",
                         nominal->warnings[i].text);
    }
    document_skip(document, 0.5);
    document_bold_fact(document, "Check", variation_nominal_sentence(variation).text);
    document_bold_fact(document, "Production", variation_share_sentence(variation).text);
    document_bold_fact(document, "One off", variation_each_out_sentence(variation).text);
}

static bool write_tables(Document *document, const Variation *variation)
{
    ResultTables tables = {};
    variation_add_tables(&tables, variation, TABLES_FOR_READER);
    bool ok = !tables.failed;
    for (size_t i = 0; ok && i < tables.count; i++) {
        if (tables.items[i].rows.count > 0) {
            document_result_table(document, &tables.items[i]);
        }
    }
    result_tables_free(&tables);
    return ok;
}

static bool write_document(const char *path, const Variation *variation, const Plot *plot,
                           lid_error *error)
{
    const Findings *nominal = variation->nominal;
    Sentence source = check_source_sentence(nominal->rules);
    Document document;
    Footer footer = {{CHECK_DISCLAIMER, source.text}, nominal->date.text};
    bool ok = document_begin(&document, path, footer, error);
    if (ok) {
        write_facts(&document, variation);
        ok = (write_tables(&document, variation) &&
              document_plot(&document, plot_aims, plot, REPORT_PLOT_HEIGHT) &&
              (!variation->tries_each_out ||
               document_plot(&document, plot_sources, plot, REPORT_PLOT_HEIGHT))) ||
             lid_fail_memory(error);
    }
    return document_finish(&document, ok, error);
}

bool variation_report_write(const char *path, const Variation *variation, lid_error *error)
{
    AimMap aims;
    SourceRegions sources = {};
    bool is_document = span_is(path_ending(path), "pdf");
    bool shows_aims = is_document || !variation->tries_each_out;
    Sentence title;
    snprintf(title.text, sizeof title.text, "%.230s, by %s", variation->nominal->title.text,
             variation->rules.title);
    Plot plot = {is_document ? variation->nominal->title.text : title.text, .aims = &aims,
                 .sources = &sources, .draw = shows_aims ? plot_aims : plot_sources,
                 .histories = &variation->nominal->histories};
    bool ok = lamp_protect_inputs(variation->beam->lamp, path, error) &&
              page_check_ending(path, error) &&
              (!shows_aims || aim_map_fill(&aims, variation, error)) &&
              (!variation->tries_each_out || map_sources(&sources, variation, error)) &&
              (is_document ? write_document(path, variation, &plot, error)
                           : plot_write(&plot, path, error));
    source_regions_free(&sources);
    return ok;
}
