#include "formats/base/choice.h"
#include "tools/lab/ratings/rating.h"

#include <math.h>
#include <stdio.h>

static void set_figure(RatingRow *row, size_t column, const HsprCriterion *criterion, double value)
{
    bool is_glare = criterion->kind == HSPR_GLARE;
    const char *unit = is_glare || criterion->kind == HSPR_FLUX ? "lm" : "m";
    rating_set_figure(row, column, (RatingFigure){value, is_glare ? 2 : 1, unit});
}

static void set_score(Rating *rating, RatingTable *table, double score)
{
    snprintf(table->result, sizeof table->result, "score %.2f, %s", score, hspr_rank(10 * score));
    rating_add_score(rating, (RatingScore){table->title, score, hspr_rank(10 * score)});
}

static void add_caution(Rating *rating, RatingRow *row, const HsprValue *value)
{
    if (value->is_cut_short) {
        rating_mark_cut_short(rating, row);
    } else if (value->has_dropped_lines) {
        snprintf(
            row->caution, sizeof row->caution, "%s",
            value->mark_count > 0
                ? "a line never reaches its level: it and all later ones are left out of the mean"
                : "the first line never reaches its level, so this counts as 0");
    }
}

static void add_row(Rating *rating, RatingTable *table, const HsprCriterion *criterion,
                    const HsprValue *value)
{
    RatingRow *row = rating_add_row(table, criterion->name);
    set_figure(row, 1, criterion, value->value);
    set_figure(row, 2, criterion, criterion->one_point);
    set_figure(row, 3, criterion, criterion->two_points);
    rating_set_figure(row, 4, (RatingFigure){hspr_points(criterion, value->value), 2, ""});
    rating_set_figure(row, 5, (RatingFigure){criterion->weight, 2, ""});
    rating_set_cell(row, 5, "%g", criterion->weight);
    add_caution(rating, row, value);
}

static json_t *rate_beam(Rating *rating, RatedRole role)
{
    RatedBeam *beam = &rating->beams[role];
    if (!beam->pair.left) {
        return json_null();
    }
    const HsprScheme *scheme = beam->hspr.scheme;
    double score = hspr_score(&beam->hspr);
    RatingTable *table = rating_add_table(rating, role == RATED_LOW ? "Low beam" : "High beam");
    set_score(rating, table, score);
    const char *const headings[] = {"Criterion",    "Value",  "For 1 point",
                                    "For 2 points", "Points", "Weight"};
    memcpy(table->headings, headings, sizeof headings);

    json_t *values = json_object();
    json_t *points = json_object();
    json_t *cut_short = json_array();
    json_t *dropped = json_array();
    for (size_t i = 0; i < scheme->count; i++) {
        const HsprCriterion *criterion = &scheme->criteria[i];
        const HsprValue *value = &beam->hspr.values[i];
        add_row(rating, table, criterion, value);
        json_object_set_new(values, criterion->key, json_real(value->value));
        json_object_set_new(points, criterion->key,
                            json_real(hspr_points(criterion, value->value)));
        if (value->is_cut_short) {
            json_array_append_new(cut_short, json_string(criterion->key));
        }
        if (value->has_dropped_lines) {
            json_array_append_new(dropped, json_string(criterion->key));
        }
    }
    return json_pack("{sf ss sf so so so so}", "score", score, "rank", hspr_rank(10 * score),
                     "weighted_sum", hspr_weighted_sum(&beam->hspr), "values", values, "points",
                     points, "scan_too_narrow", cut_short, "lines_left_out", dropped);
}

static json_t *add_situation(Rating *rating, RatingTable *table, size_t number)
{
    const HsprResult *result = &rating->adaptive[number];
    RatingRow *row = rating_add_row(table, "");
    rating_set_cell(row, 0, "%s at %g m", number < HSPR_DISTANCES ? "Oncoming" : "Preceding",
                    hspr_distances_m[number % HSPR_DISTANCES]);
    json_t *values = json_object();
    for (size_t i = 0; i < result->scheme->count; i++) {
        const HsprCriterion *criterion = &result->scheme->criteria[i];
        set_figure(row, 1 + i, criterion, result->values[i].value);
        add_caution(rating, row, &result->values[i]);
        json_object_set_new(values, criterion->key, json_real(result->values[i].value));
    }
    return values;
}

static json_t *rate_adaptive_beam(Rating *rating)
{
    if (!rating->has_adaptive_beam) {
        return json_null();
    }
    double score = hspr_adaptive_score(rating->adaptive);
    RatingTable *table = rating_add_table(rating, "Glare-free high beam");
    set_score(rating, table, score);
    const char *const headings[] = {"Other car", "Zone A'", "Zone B", "Zone C'", "Flux", "Glare"};
    memcpy(table->headings, headings, sizeof headings);
    json_t *values = json_object();
    for (size_t i = 0; i < HSPR_SITUATIONS; i++) {
        char key[32];
        snprintf(key, sizeof key, "%s_%g", i < HSPR_DISTANCES ? "oncoming" : "preceding",
                 hspr_distances_m[i % HSPR_DISTANCES]);
        json_object_set_new(values, key, add_situation(rating, table, i));
    }
    rating_add_note(rating, "%s", rating->controller.text);
    return json_pack("{sf ss so}", "score", score, "rank", hspr_rank(10 * score), "values", values);
}

/* NaN unless both beams are rated. */
static double find_total(Rating *rating)
{
    static const char *const ways[] = {"switched by hand", "switched automatically", "glare-free"};
    if (!rating->beams[RATED_LOW].pair.left || !rating->beams[RATED_HIGH].pair.left) {
        rating_add_note(rating,
                        "There is no total, since that needs both the low and the high beam.");
        return NAN;
    }
    double low = hspr_score(&rating->beams[RATED_LOW].hspr);
    double high = hspr_score(&rating->beams[RATED_HIGH].hspr);
    double adaptive = rating->has_adaptive_beam ? hspr_adaptive_score(rating->adaptive) : 0;
    double total = hspr_total(rating->switching, low, high, adaptive);
    snprintf(rating->result, sizeof rating->result, "Total %.1f, %s", total, hspr_rank(total));
    rating_add_score(rating, (RatingScore){"Total", total, hspr_rank(total)});
    rating_add_note(rating,
                    "The total is for a high beam that is %s. Switched by hand it is %.1f, and "
                    "automatically %.1f.",
                    ways[rating->switching], hspr_total(HSPR_MANUAL, low, high, 0),
                    hspr_total(HSPR_AUTOMATIC, low, high, 0));
    if (strcmp(hspr_rank(total), hspr_rank(floor(total))) != 0) {
        rating_add_note(
            rating, "The rank is that of the total rounded to %.0f, as in the reference program.",
            total);
    }
    return total;
}

json_t *rate_by_hspr(Rating *rating)
{
    rating->title = "Headlamp Safety Performance Rating";
    rating->source = "The method is that of TU Darmstadt's reference program 2.1.1. The texts of "
                     "the GTB and the CIE were not seen.";
    json_t *low = rate_beam(rating, RATED_LOW);
    json_t *high = rate_beam(rating, RATED_HIGH);
    json_t *adaptive = rate_adaptive_beam(rating);
    Span switching = choice_name(HSPR_SWITCHING_NAMES, (int)rating->switching);
    double total = find_total(rating);
    rating_add_note(
        rating, "As in the reference program, points are not clamped, and flux leaves out cos V.");
    return json_pack("{so so so so ss? ss%}", "low", low, "high", high, "adb", adaptive, "total",
                     json_number_or_null(total), "rank", isnan(total) ? NULL : hspr_rank(total),
                     "switching", switching.start, switching.size);
}
