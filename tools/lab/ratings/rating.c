#include "tools/lab/ratings/rating.h"

#include "formats/base/text.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

RatingTable *rating_add_table(Rating *rating, const char *title)
{
    assert(rating->table_count < RATING_MOST_TABLES);
    RatingTable *table = &rating->tables[rating->table_count++];
    snprintf(table->title, sizeof table->title, "%s", title);
    return table;
}

RatingRow *rating_add_row(RatingTable *table, const char *name)
{
    assert(table->row_count < RATING_MOST_ROWS);
    RatingRow *row = &table->rows[table->row_count++];
    rating_set_cell(row, 0, "%s", name);
    return row;
}

void rating_set_cell(RatingRow *row, size_t column, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row->cells[column], sizeof row->cells[column], format, arguments);
    va_end(arguments);
}

void rating_set_figure(RatingRow *row, size_t column, RatingFigure figure)
{
    row->figures[column] = figure;
    rating_set_cell(row, column, "%.*f%s%s", figure.decimals, figure.value, *figure.unit ? " " : "",
                    figure.unit);
}

void rating_add_score(Rating *rating, RatingScore score)
{
    assert(rating->score_count < COUNT_OF(rating->scores));
    rating->scores[rating->score_count++] = score;
}

void rating_mark_cut_short(Rating *rating, RatingRow *row)
{
    snprintf(row->caution, sizeof row->caution, "%s",
             "the scan is too narrow for this; what it misses counts as dark");
    row->is_cut_short = true;
    rating->is_cut_short = true;
}

void rating_add_note(Rating *rating, const char *format, ...)
{
    assert(rating->note_count < RATING_MOST_NOTES);
    Sentence *note = &rating->notes[rating->note_count++];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note->text, sizeof note->text, format, arguments);
    va_end(arguments);
}

static const FailedRun *find_failed_run(const Rating *rating, int number)
{
    for (size_t i = 0; i < rating->failed_runs.count; i++) {
        if (rating->failed_runs.items[i].number == number) {
            return &rating->failed_runs.items[i];
        }
    }
    return NULL;
}

const char *rating_command_of_run(const Rating *rating, int number)
{
    const FailedRun *failed = find_failed_run(rating, number);
    return failed ? buffer_text(&failed->command) : "";
}

json_t *rating_add_failed_run(Rating *rating, const TrackRun *run)
{
    if (!find_failed_run(rating, run->number)) {
        FailedRun failed = {run->number};
        snprintf(failed.words.text, sizeof failed.words.text, "Run %d, of scenario %d: %s",
                 run->number, track_run_scenario_number(run), track_run_words(run).text);
        if (rating->track_command.count > 0) {
            buffer_printf(&failed.command, "%s --track-run %d", buffer_text(&rating->track_command),
                          run->number);
        }
        if (!LIST_PUSH(rating->failed_runs, failed)) {
            buffer_free(&failed.command);
        }
    }
    const char *command = rating_command_of_run(rating, run->number);
    return *command ? json_clean_string(command) : json_null();
}

const char *rating_failed_runs_advice(const Rating *rating)
{
    return rating->track_command.count > 0
               ? "Add --log, --plot or --record. To watch, put lidview --show-boxes "
                 "--show-photometers in place of lidpack drive."
               : "No command line gives these lamps and their controller. Drive them with the "
                 "option track-run.";
}

Sentence rating_mount_sentence(const Rating *rating)
{
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text,
             "Two lamps, %g m high and %g m apart, for right-hand traffic.", rating->mount.first,
             rating->mount.second);
    return sentence;
}

void rating_add_history_to_json(json_t *object, const Rating *rating)
{
    json_t *cut_offs = json_array();
    json_t *warnings = json_array();
    const RatedAim *worst = &rating->aims[0];
    for (const RatedAim *aim = rating->aims; aim < rating->aims + rating->aim_count; aim++) {
        json_array_append_new(cut_offs, rated_aim_as_json(aim));
        if (rated_aim_has_warning(aim)) {
            json_array_append_new(warnings, json_string(rated_aim_warning(aim).text));
        }
        worst = fabs(rated_aim_error_deg(aim)) > fabs(rated_aim_error_deg(worst)) ? aim : worst;
    }
    json_object_update_new(object, json_pack("{so so so}", "cut_off", rated_aim_as_json(worst),
                                             "cut_offs", cut_offs, "warnings", warnings));
    histories_add_to_json(object, &rating->histories);
}

/* printf pads by bytes, and a name may hold a degree sign. */
static int padding_for(const char *text, int width)
{
    width -= text_letter_count(text);
    return width > 0 ? width : 0;
}

static void describe_row(Buffer *out, const RatingTable *table, const RatingRow *row)
{
    for (size_t i = 0; i < RATING_COLUMNS && table->headings[i]; i++) {
        const char *cell = row ? row->cells[i] : table->headings[i];
        if (i == 0) {
            buffer_printf(out, "%s%*s", cell, padding_for(cell, 26), "");
        } else {
            buffer_printf(out, " %*s%s", padding_for(cell, 13), "", cell);
        }
    }
    buffer_add_text(out, "\n");
    if (row && *row->caution) {
        buffer_printf(out, "    %s\n", row->caution);
    }
}

static void describe_failed_runs(Buffer *out, const Rating *rating)
{
    if (rating->failed_runs.count == 0) {
        return;
    }
    buffer_add_text(out, "\n" FAILED_RUNS_TITLE "\n");
    for (size_t i = 0; i < rating->failed_runs.count; i++) {
        const FailedRun *failed = &rating->failed_runs.items[i];
        buffer_printf(out, "%s\n", failed->words.text);
        if (failed->command.count > 0) {
            buffer_printf(out, "    %s\n", buffer_text(&failed->command));
        }
    }
    buffer_printf(out, "%s\n", rating_failed_runs_advice(rating));
}

void rating_as_text(Buffer *out, const Rating *rating)
{
    buffer_printf(out, "%s: %s\n%s Rated on %s.\n", rating->title, rating->lamps.text,
                  rating_mount_sentence(rating).text, rating->date.text);
    histories_as_text(out, &rating->histories);
    for (size_t i = 0; i < rating->aim_count; i++) {
        buffer_printf(out, "%s\n", rated_aim_sentence(&rating->aims[i]).text);
        if (rated_aim_has_warning(&rating->aims[i])) {
            buffer_printf(out, "Warning: %s\n", rated_aim_warning(&rating->aims[i]).text);
        }
    }
    for (const RatingTable *table = rating->tables; table < rating->tables + rating->table_count;
         table++) {
        buffer_printf(out, "\n%s%s%s\n", table->title, *table->result ? ": " : "", table->result);
        describe_row(out, table, NULL);
        for (size_t i = 0; i < table->row_count; i++) {
            describe_row(out, table, &table->rows[i]);
        }
    }
    describe_failed_runs(out, rating);
    buffer_printf(out, "\n%s%s", rating->result, *rating->result ? "\n\n" : "");
    for (size_t i = 0; i < rating->note_count; i++) {
        buffer_printf(out, "%s\n", rating->notes[i].text);
    }
    buffer_printf(out, RATING_DISCLAIMER "\n%s\n", rating->source);
}

void rating_free(Rating *rating)
{
    for (size_t i = 0; rating && i < RATED_ROLE_COUNT; i++) {
        beam_destroy(rating->beams[i].owned[0]);
        beam_destroy(rating->beams[i].owned[1]);
    }
    for (size_t side = 0; rating && side < 2; side++) {
        beam_destroy(rating->given[side]);
    }
    if (rating) {
        histories_free(&rating->histories);
        for (size_t i = 0; i < rating->failed_runs.count; i++) {
            buffer_free(&rating->failed_runs.items[i].command);
        }
        free(rating->failed_runs.items);
        buffer_free(&rating->track_command);
    }
    free(rating);
}
