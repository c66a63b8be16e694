#include "formats/ratings/rating.h"

#include <math.h>
#include <stdio.h>

static void add_row(Rating *rating, RatingTable *table, const HsprCriterion *criterion,
                    const HsprValue *value)
{
    RatingRow *row = rating_add_row(table, criterion->name);
    const double figures[] = {value->value, criterion->one_point, criterion->two_points};
    bool is_glare = criterion->kind == HSPR_GLARE;
    const char *unit = is_glare || criterion->kind == HSPR_FLUX ? "lm" : "m";
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        rating_set_cell(row, 1 + i, "%.*f %s", is_glare ? 2 : 1, figures[i], unit);
    }
    rating_set_cell(row, 4, "%.2f", hspr_points(criterion, value->value));
    rating_set_cell(row, 5, "%g", criterion->weight);
    if (value->is_cut_short) {
        rating_mark_cut_short(rating, row);
    } else if (value->has_dropped_lines) {
        row->caution =
            value->mark_count > 0
                ? "a line never reaches its level: it and all later ones are left out of the mean"
                : "the first line never reaches its level, so this counts as 0";
    }
}

static json_t *rate_beam(Rating *rating, RatedRole role)
{
    RatedBeam *beam = &rating->beams[role];
    if (!beam->pair.left) {
        return json_null();
    }
    const HsprScheme *scheme = role == RATED_LOW ? &hspr_low_beam : &hspr_high_beam;
    hspr_measure(&beam->hspr, scheme, &beam->pair);
    double score = hspr_score(&beam->hspr);
    RatingTable *table = rating_add_table(rating, role == RATED_LOW ? "Low beam" : "High beam");
    snprintf(table->result, sizeof table->result, "score %.2f, %s", score, hspr_rank(10 * score));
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

/* NaN unless both beams are rated. */
static double find_total(Rating *rating)
{
    if (!rating->beams[RATED_LOW].pair.left || !rating->beams[RATED_HIGH].pair.left) {
        rating_add_note(rating,
                        "There is no total, since that needs both the low and the high beam.");
        return NAN;
    }
    double low = hspr_score(&rating->beams[RATED_LOW].hspr);
    double high = hspr_score(&rating->beams[RATED_HIGH].hspr);
    double total = hspr_total(rating->switching, low, high, 0);
    bool is_manual = rating->switching == HSPR_MANUAL;
    double other = hspr_total(is_manual ? HSPR_AUTOMATIC : HSPR_MANUAL, low, high, 0);
    snprintf(rating->result, sizeof rating->result, "Total %.1f, %s", total, hspr_rank(total));
    rating_add_note(
        rating,
        "The total is for a high beam that is switched %s. Switched %s, it would be %.1f, %s.",
        is_manual ? "by hand" : "automatically", is_manual ? "automatically" : "by hand", other,
        hspr_rank(other));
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
    double total = find_total(rating);
    rating_add_note(rating,
                    "As in that program, points are not clamped, and flux leaves out cos V.");
    return json_pack("{so so sn so ss? ss}", "low", low, "high", high, "adb", "total",
                     json_number_or_null(total), "rank", isnan(total) ? NULL : hspr_rank(total),
                     "switching", rating->switching == HSPR_MANUAL ? "manual" : "automatic");
}
