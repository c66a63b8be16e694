#include "tools/plot/studies/dossier_cover.h"

#include "tools/lab/check/check_words.h"
#include "tools/lab/studies/dossier/dossier_summary.h"
#include "tools/plot/plot_tests.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    LONG_TITLE_BYTES = 90
};

static const DocumentTable verdict_table = {{
    {"Lamp", 14, ALIGN_LEFT, 70},
    {"Beam", 90, ALIGN_LEFT, 130},
    {"Tightest test", 226, ALIGN_LEFT, 135},
    {"Margin", 420, ALIGN_RIGHT, 55},
    {"Verdict", 495, ALIGN_RIGHT, .is_tinted = true},
}};

Sentence section_heading(size_t number, const char *title)
{
    Sentence heading;
    snprintf(heading.text, sizeof heading.text, "%zu. %s", number, title);
    return heading;
}

static void write_title_row(Document *document, size_t section, const char *title)
{
    Sentence heading = section_heading(section, title);
    DocumentRow row = {{heading.text}, .colour = INK, .is_bold = true, .spans_columns = true};
    document_keep_together(document, 3);
    document_row(document, &verdict_table, &row);
}

static void write_check(Document *document, size_t section, const Findings *findings)
{
    write_title_row(document, section, findings->rules->title);
    CheckSummary summary = check_summary(findings);
    for (const SummaryRow *row = summary.rows; row < summary.rows + summary.count; row++) {
        Figure margin = isnan(row->margin) ? (Figure){""} : margin_words(row->margin);
        Verdict shown = row->is_in_doubt ? VERDICT_NOT_COVERED : row->verdict;
        DocumentRow words = {
            {row->lamp, row->beam.text, row->tightest, margin.text, verdict_name(row->verdict)},
            .note = row->remark.text,
            .colour = verdict_colour(shown, false),
            .is_shaded = shown != VERDICT_PASS};
        document_row(document, &verdict_table, &words);
    }
}

static void write_rating(Document *document, size_t section, const Rating *rating)
{
    write_title_row(document, section, rating->title);
    Sentence summary = rating_summary(rating);
    DocumentRow row = {
        {summary.text},
        .colour = verdict_colour(rating->has_failed ? VERDICT_FAIL : VERDICT_NOT_COVERED, false),
        .is_shaded = rating->has_failed || rating->is_partial,
        .spans_columns = true};
    document_row(document, &verdict_table, &row);
}

/* The table has to start on the first page however long it is, so it is not kept whole. */
static void write_verdicts(Document *document, const Dossier *dossier)
{
    document_table_heading(document, &verdict_table);
    size_t section = 0;
    for (size_t i = 0; i < dossier->checks.count; i++) {
        write_check(document, ++section, dossier->checks.items[i].findings);
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        write_rating(document, ++section, dossier->ratings.items[i].rating);
    }
}

static void write_doubts(Document *document, const Dossier *dossier)
{
    Buffer text = {0};
    for (size_t i = 0; i < dossier->doubts.count; i++) {
        const Doubt *doubt = &dossier->doubts.items[i];
        buffer_printf(&text, "%s: %s", buffer_text(&doubt->about), doubt->text);
        document_fact_in(document, verdict_colour(VERDICT_NOT_COVERED, false), "Warning",
                         buffer_text(&text));
        buffer_truncate(&text, 0);
    }
    document->is_out_of_memory |= text.failed;
    buffer_free(&text);
}

void dossier_write_cover(Document *document, const Dossier *dossier)
{
    if (dossier->logo.pixels) {
        document_logo(document, &dossier->logo);
    }
    document_heading(document, strlen(dossier->title) > LONG_TITLE_BYTES ? 14 : 20, dossier->title,
                     "", INK);
    document_fact(document, "Checked on", dossier->date.text);
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        document_fact(document, dossier_lamp_heading(dossier, side),
                      dossier_lamp_sentence(dossier, side).text);
    }
    document_fact(document, "Data", dossier_data_sentence(dossier).text);

    Verdict verdict = dossier_verdict(dossier);
    document_skip(document, 1.3);
    document_heading(document, 14, "Verdict", verdict_name(verdict),
                     verdict_colour(verdict, false));
    document_paragraph(document, dossier_tally_sentence(dossier).text);
    document_paragraph(document, CHECK_DISCLAIMER);
    document_skip(document, 0.7);
    write_verdicts(document, dossier);
    document_skip(document, 1);
    write_doubts(document, dossier);
    document_signature(document);
}
