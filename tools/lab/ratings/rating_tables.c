/* A rating as tables of numbers, for CSV files and workbooks. */
#include "formats/base/choice.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/ratings/rating.h"

#include <math.h>

static void begin_table(ResultTables *tables, const char *name, const Rating *rating)
{
    result_table_add(tables, name);
    result_note(tables, "%s: %s", rating->title, rating->lamps.text);
}

static void note_details(ResultTables *tables, const Rating *rating)
{
    result_note(tables, "%s Rated on %s.", rating_mount_sentence(rating).text, rating->date.text);
    for (const RatedAim *aim = rating->aims; aim < rating->aims + rating->aim_count; aim++) {
        result_note(tables, "%s", rated_aim_sentence(aim).text);
        if (rated_aim_has_warning(aim)) {
            result_note(tables, "Warning: %s", rated_aim_warning(aim).text);
        }
    }
    if (rating->is_cut_short) {
        result_note(tables, "Warning: the scan is too narrow for some criteria, which are marked.");
    }
    for (size_t i = 0; i < rating->note_count; i++) {
        result_note(tables, "%s", rating->notes[i].text);
    }
    result_note(tables, RATING_DISCLAIMER " %s", rating->source);
}

static void add_interval(ResultTables *tables, const Rating *rating, size_t number, int interval)
{
    const TrackScenario *scenario = &track_scenarios[number];
    const TrackWorst *worst = &rating->track[number].worst[interval];
    double limit_lx = track_limit_lx(scenario, interval);
    Verdict verdict = track_is_over(worst->lx, limit_lx) ? VERDICT_FAIL : VERDICT_PASS;
    result_row(tables);
    result_number(tables, (double)number + 1, 0);
    result_text(tables, scenario->name);
    result_number(tables, track_interval_starts_m[interval], 0);
    result_number(tables, track_interval_end_m(scenario, interval), 0);
    result_number(tables, worst->lx, 3);
    result_number(tables, track_rounded_lx(worst->lx), 1);
    result_number(tables, limit_lx, 1);
    result_verdict(tables, verdict);
    result_number(tables, worst->distance_m, 0);
    result_printf(tables, "%.*s",
                  SPAN_QUOTE(choice_name(VEHICLE_KIND_NAMES, (int)worst->run.approach.kind)));
    result_number(tables, 3.6 * worst->run.approach.speed_m_s, 0);
    result_text(tables, track_lane_name(scenario));
    result_number(tables, worst->run.number, 0);
    result_text(tables,
                verdict == VERDICT_FAIL ? rating_command_of_run(rating, worst->run.number) : "");
    result_mark_row(tables, verdict_mark(verdict));
}

/* The terminal's table has a reading and its limit in one cell, so this has a row for each. */
static void add_track(ResultTables *tables, const Rating *rating)
{
    RESULT_HEADINGS(tables, "Scenario", "Name", "From, m", "To, m", "Highest, lx", "Rounded, lx",
                    "Limit, lx", "Verdict", "At, m", "Fixture", "Speed, km/h", "Fixture's lane",
                    "Run", "Command");
    for (size_t number = 0; number < TRACK_SCENARIOS; number++) {
        for (int i = 0; i < TRACK_INTERVALS; i++) {
            if (rating->track[number].worst[i].is_measured) {
                add_interval(tables, rating, number, i);
            }
        }
    }
    const RatingTable *in_words = &rating->tables[0];
    for (size_t i = 0; i < in_words->row_count; i++) {
        if (in_words->rows[i].caution[0]) {
            result_note(tables, "%s: %s", in_words->rows[i].cells[0], in_words->rows[i].caution);
        }
    }
}

static void add_scores(ResultTables *tables, const Rating *rating)
{
    RESULT_HEADINGS(tables, "Result", "Value", "Rank");
    for (size_t i = 0; i < rating->score_count; i++) {
        result_row(tables);
        result_text(tables, rating->scores[i].name);
        result_number(tables, rating->scores[i].value, 2);
        result_text(tables, rating->scores[i].rank);
        result_mark_row(tables, rating->is_cut_short ? MARK_DOUBTFUL : MARK_NONE);
    }
}

/* NULL if the column's figures have different units. */
static const char *common_unit(const RatingTable *table, size_t column)
{
    const char *common = NULL;
    for (size_t i = 0; i < table->row_count; i++) {
        const char *unit = table->rows[i].figures[column].unit;
        if (unit && common && strcmp(unit, common) != 0) {
            return NULL;
        }
        common = unit ? unit : common;
    }
    return common ? common : "";
}

/* Where the rows differ in their unit, a column "Unit" follows their names. */
static void add_figures(ResultTables *tables, const RatingTable *table)
{
    size_t column_count = 1;
    size_t mixed_column = 0;
    for (; column_count < RATING_COLUMNS && table->headings[column_count]; column_count++) {
        mixed_column = common_unit(table, column_count) ? mixed_column : column_count;
    }
    RESULT_HEADINGS(tables, table->headings[0], mixed_column ? "Unit" : NULL);
    for (size_t i = 1; i < column_count; i++) {
        const char *unit = common_unit(table, i);
        result_heading(tables, "%s%s%s", table->headings[i], unit && *unit ? ", " : "",
                       unit ? unit : "");
    }
    result_heading(tables, "Remark");
    for (const RatingRow *row = table->rows; row < table->rows + table->row_count; row++) {
        result_row(tables);
        result_text(tables, row->cells[0]);
        if (mixed_column) {
            result_text(tables, row->figures[mixed_column].unit);
        }
        for (size_t i = 1; i < column_count; i++) {
            RatingFigure figure = row->figures[i];
            result_number(tables, figure.unit ? figure.value : NAN, figure.decimals);
        }
        result_text(tables, row->caution);
        result_mark_row(tables, row->caution[0] ? MARK_DOUBTFUL : MARK_NONE);
    }
}

void rating_add_result_tables(ResultTables *tables, const Rating *rating)
{
    static const char *const names[] = {
        [RATING_HSPR] = "HSPR", [RATING_IIHS] = "IIHS", [RATING_FMVSS108_ADB] = "Track test"};
    bool is_track = rating->kind == RATING_FMVSS108_ADB;
    begin_table(tables, names[rating->kind], rating);
    result_note(tables, "%s", rating->result);
    result_note_histories(tables, &rating->histories);
    if (is_track) {
        add_track(tables, rating);
    } else {
        add_scores(tables, rating);
    }
    note_details(tables, rating);
    for (size_t i = 0; !is_track && i < rating->table_count; i++) {
        const RatingTable *table = &rating->tables[i];
        begin_table(tables, table->title, rating);
        result_note(tables, "%s%s%s", table->title, *table->result ? ": " : "", table->result);
        add_figures(tables, table);
    }
}
