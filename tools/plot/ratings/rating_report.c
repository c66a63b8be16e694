#include "tools/plot/ratings/rating_report.h"

#include "tools/plot/footnote.h"
#include "tools/plot/plots.h"
#include "tools/plot/ratings/rating_plots.h"

static void write_row(Document *document, const DocumentTable *layout, size_t number,
                      const void *content)
{
    const RatingRow *row = &((const RatingTable *)content)->rows[number];
    DocumentRow shown = {
        .note = *row->caution ? row->caution : NULL,
        .colour = verdict_colour(row->has_failed ? VERDICT_FAIL : VERDICT_NOT_COVERED, false),
        .is_shaded = *row->caution};
    for (size_t i = 0; i < RATING_COLUMNS; i++) {
        shown.cells[i] = row->cells[i];
    }
    document_row(document, layout, &shown);
}

static void write_table(Document *document, const void *content)
{
    const RatingTable *table = content;
    const double name_width = 139;
    const double column_width = (DOCUMENT_TEXT_WIDTH - name_width - 4) / (RATING_COLUMNS - 1);
    DocumentTable layout = {{{table->headings[0], 4, ALIGN_LEFT, name_width}}};
    for (size_t i = 1; i < RATING_COLUMNS; i++) {
        layout.columns[i] =
            (DocumentColumn){table->headings[i], name_width + column_width * (double)i, ALIGN_RIGHT,
                             column_width - 4};
    }
    document_heading(document, 11, table->title, table->result, INK);
    document_table(document, &layout, table->row_count, write_row, table);
}

static void write_aims(Document *document, const Rating *rating)
{
    for (size_t i = 0; i < rating->aim_count; i++) {
        document_fact(document, "Cut-off", rated_aim_sentence(&rating->aims[i]).text);
        document_fact_in(document, verdict_colour(VERDICT_NOT_COVERED, false), "Warning",
                         rated_aim_warning(&rating->aims[i]).text);
    }
}

static void write_failed_run(Document *document, const void *content)
{
    const FailedRun *failed = content;
    document_bold_fact(document, NULL, failed->words.text);
    document_fact(document, "Command", buffer_text(&failed->command));
}

static void write_failed_runs(Document *document, const Rating *rating)
{
    if (rating->failed_runs.count == 0) {
        return;
    }
    document_skip(document, 1);
    document_keep_together(document, 5);
    document_heading(document, 11, FAILED_RUNS_TITLE, "", INK);
    document_paragraph(document, rating_failed_runs_advice(rating));
    for (size_t i = 0; i < rating->failed_runs.count; i++) {
        document_keep_whole(document, write_failed_run, &rating->failed_runs.items[i]);
    }
}

bool rating_write(Document *document, const Rating *rating)
{
    static bool (*const plots[])(Document *,
                                 const Rating *) = {[RATING_HSPR] = hspr_plots_write,
                                                    [RATING_IIHS] = iihs_plots_write,
                                                    [RATING_FMVSS108_ADB] = track_plots_write};
    document_bold_fact(document, *rating->result ? "Result" : "", rating->result);
    document_fact(document, "Lamp", rating->lamps.text);
    document_fact(document, "Mounting", rating_mount_sentence(rating).text);
    document_histories(document, &rating->histories);
    write_aims(document, rating);
    for (size_t i = 0; i < rating->note_count; i++) {
        document_fact(document, i == 0 ? "Notes" : "", rating->notes[i].text);
    }
    for (size_t i = 0; i < rating->table_count; i++) {
        document_skip(document, 1);
        document_keep_whole(document, write_table, &rating->tables[i]);
    }
    write_failed_runs(document, rating);
    document_skip(document, 1);
    return plots[rating->kind](document, rating);
}

bool rating_report_write(const char *path, const Rating *rating, lid_error *error)
{
    Document document;
    Footer footer = {{RATING_DISCLAIMER, rating->source}, rating->date.text};
    bool ok = document_begin(&document, path, footer, error);
    if (ok) {
        document_heading(&document, 16, rating->title, "", INK);
        ok = rating_write(&document, rating) || lid_fail_memory(error);
    }
    return document_finish(&document, ok, error);
}
