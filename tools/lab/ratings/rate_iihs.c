#include "tools/lab/ratings/rating.h"

#include <math.h>
#include <stdio.h>

static json_t *rate_approach(Rating *rating, RatedRole role, size_t number, RatingTable *table)
{
    const IihsApproach *approach = &iihs_approaches[number];
    IihsVisibility *seen = &rating->beams[role].visibility[number];
    *seen = iihs_visibility(approach, &rating->beams[role].pair);
    RatingRow *row = rating_add_row(table, approach->name);
    rating_set_figure(row, 1, (RatingFigure){seen->edge_m[0], 1, "m"});
    rating_set_figure(row, 2, (RatingFigure){seen->edge_m[1], 1, "m"});
    if (seen->is_cut_short) {
        rating_mark_cut_short(rating, row);
    }
    json_t *json = json_pack("{sf sf sb}", "left_edge_m", seen->edge_m[0], "right_edge_m",
                             seen->edge_m[1], "scan_too_narrow", seen->is_cut_short);
    if (approach->radius_m != 0) {
        json_object_set_new(json, "distance_m", json_real(fmin(seen->edge_m[0], seen->edge_m[1])));
    }
    if (role == RATED_LOW) {
        rating_set_figure(row, 3, (RatingFigure){iihs_demerits(approach, seen), 2, ""});
        json_object_set_new(json, "demerits", json_real(iihs_demerits(approach, seen)));
    }
    return json;
}

static json_t *rate_visibility(Rating *rating, RatedRole role)
{
    if (!rating->beams[role].pair.left) {
        return json_null();
    }
    bool is_low = role == RATED_LOW;
    RatingTable *table = rating_add_table(rating, is_low ? "Low beam, distance of 5 lx"
                                                         : "High beam, distance of 5 lx");
    const char *const headings[] = {"Approach", "Left edge", "Right edge",
                                    is_low ? "Demerits" : NULL};
    memcpy(table->headings, headings, sizeof headings);
    json_t *approaches = json_object();
    double demerits = 0;
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        json_object_set_new(approaches, iihs_approaches[i].key,
                            rate_approach(rating, role, i, table));
        demerits += iihs_demerits(&iihs_approaches[i], &rating->beams[role].visibility[i]);
    }
    if (!is_low) {
        return json_pack("{so}", "approaches", approaches);
    }
    snprintf(table->result, sizeof table->result, "%.2f demerits", demerits);
    rating_add_score(rating, (RatingScore){"Low beam, demerits for visibility", demerits});
    return json_pack("{so sf}", "approaches", approaches, "demerits", demerits);
}

static json_t *glare_as_json(const IihsApproach *approach, const IihsGlare *glare)
{
    json_t *along = json_array();
    for (int metres = IIHS_NEAREST_GLARE_M; metres <= approach->farthest_glare_m; metres++) {
        json_array_append_new(along,
                              json_pack("{si sf}", "distance_m", metres, "lx", glare->lx[metres]));
    }
    return json_pack("{sf sb sf sf sb so}", "worst_close_lx", glare->worst_close_lx,
                     "close_within_limit", glare->worst_close_lx <= IIHS_MOST_CLOSE_GLARE_LX,
                     "worst_far_lx", glare->worst_far_lx, "worst_far_m", glare->worst_far_m,
                     "scan_too_narrow", glare->is_cut_short, "along", along);
}

static json_t *rate_glare(Rating *rating)
{
    const LampPair *pair = &rating->beams[RATED_LOW].pair;
    if (!pair->left) {
        return json_null();
    }
    RatingTable *table = rating_add_table(rating, "Low beam, glare in the oncoming lane");
    const char *const headings[] = {"Approach", "5 to 10 m", "Beyond", "At", "At 50 m", "At 100 m"};
    memcpy(table->headings, headings, sizeof headings);
    json_t *approaches = json_object();
    for (size_t i = 0; i < IIHS_APPROACHES; i++) {
        IihsGlare *glare = &rating->glare[i];
        iihs_glare(glare, &iihs_approaches[i], pair);
        RatingRow *row = rating_add_row(table, iihs_approaches[i].name);
        rating_set_figure(row, 1, (RatingFigure){glare->worst_close_lx, 2, "lx"});
        rating_set_figure(row, 2, (RatingFigure){glare->worst_far_lx, 2, "lx"});
        rating_set_figure(row, 3, (RatingFigure){glare->worst_far_m, 0, "m"});
        rating_set_figure(row, 4, (RatingFigure){glare->lx[50], 2, "lx"});
        rating_set_figure(row, 5, (RatingFigure){glare->lx[100], 2, "lx"});
        if (glare->is_cut_short) {
            rating_mark_cut_short(rating, row);
        }
        if (glare->worst_close_lx > IIHS_MOST_CLOSE_GLARE_LX) {
            snprintf(row->caution, sizeof row->caution, "%s",
                     "from 5 to 10 m this is above the limit of 10 lx");
            row->is_cut_short = false;
        }
        json_object_set_new(approaches, iihs_approaches[i].key,
                            glare_as_json(&iihs_approaches[i], glare));
    }
    return approaches;
}

json_t *rate_by_iihs(Rating *rating)
{
    rating->title = "IIHS headlight test";
    rating->source =
        "Only the first page of the protocol was seen. The other figures are second-hand.";
    json_t *low = rate_visibility(rating, RATED_LOW);
    json_t *high = rate_visibility(rating, RATED_HIGH);
    json_t *glare = rate_glare(rating);
    rating_add_note(rating, "There is no grade: the demerits for the high beam and for glare, and "
                            "the limits of the grades, are unconfirmed.");
    rating_add_note(rating, "In a curve the shorter of the two distances counts. The car is level, "
                            "and does not pitch or roll.");
    return json_pack("{so so so sn}", "low", low, "high", high, "glare", glare, "grade");
}
