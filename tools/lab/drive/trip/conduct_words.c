#include "tools/lab/drive/trip/conduct_words.h"

#include <stdio.h>

static const char *side_word(Side side)
{
    return side == SIDE_LEFT ? "left" : "right";
}

/* Without the error of a lattice's many steps, which would print 0 as 3e-15. */
static double tidy_deg(double angle_deg)
{
    return round(100 * angle_deg) / 100 + 0.0;
}

ConductWords shortfall_words(const ConductTally *tally)
{
    Shortfall shortfall = tally->shortfall;
    ConductWords words = {"a lamp is dark, and has no mode \"low\" to keep"};
    if (!isnan(shortfall.at.h_deg)) {
        snprintf(words.text, sizeof words.text, "the %s lamp lacks %.0f %% of it at H %g V %g",
                 side_word(tally->shortfall_side), 100 * shortfall.missing_share,
                 tidy_deg(shortfall.at.h_deg), tidy_deg(shortfall.at.v_deg));
    }
    return words;
}

ConductWords flicker_words(const ConductTally *tally)
{
    Flicker flicker = tally->flicker;
    ConductWords words = {"none"};
    if (flicker.reversals_per_s > 0) {
        snprintf(words.text, sizeof words.text,
                 "%.1f reversals a second on average, and %d at H %g V %g of the %s lamp",
                 conduct_mean_reversals_per_s(tally), flicker.reversals_per_s,
                 tidy_deg(flicker.at.h_deg), tidy_deg(flicker.at.v_deg),
                 side_word(tally->flicker_side));
    }
    return words;
}

static json_t *place_as_json(double time_s, Side side, Angles at)
{
    return json_pack("{sf ss so so}", "time_s", time_s, "lamp", side_word(side), "h",
                     json_number_or_null(tidy_deg(at.h_deg)), "v",
                     json_number_or_null(tidy_deg(at.v_deg)));
}

static json_t *shortfall_as_json(const ConductTally *tally)
{
    if (tally->cycles_below_low == 0) {
        return json_null();
    }
    json_t *json =
        place_as_json(tally->shortfall_time_s, tally->shortfall_side, tally->shortfall.at);
    json_object_set_new(json, "missing", json_real(tally->shortfall.missing_share));
    return json;
}

void conduct_add_to_json(json_t *object, const ConductTally *tally)
{
    Flicker flicker = tally->flicker;
    json_t *worst = flicker.reversals_per_s > 0
                        ? place_as_json(tally->flicker_time_s, tally->flicker_side, flicker.at)
                        : json_null();
    json_object_set_new(object, "below_low_s",
                        json_real(seconds_of_cycles(tally->cycles_below_low)));
    json_object_set_new(object, "below_low", shortfall_as_json(tally));
    json_object_set_new(object, "flicker",
                        json_pack("{sf si so}", "mean_per_s", conduct_mean_reversals_per_s(tally),
                                  "most_per_s", flicker.reversals_per_s, "worst", worst));
}
