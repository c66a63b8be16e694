#include "tools/lab/studies/dossier/shared_options.h"

#include <string.h>

static bool heeds_aim(const RuleSet *rules)
{
    Window shift = rules->shift;
    return rules->has_cut_off || shift.right_deg > shift.left_deg ||
           shift.top_deg > shift.bottom_deg;
}

static bool heeds_led(const RuleSet *rules)
{
    return rules->has_led_limits;
}

static bool heeds_production(const RuleSet *rules)
{
    return rules->production.is_stated;
}

/* A direction indicator is amber, and the other lamps at the front are white. */
static bool may_be_amber(const RuleSet *rules)
{
    return rules->beam == RULED_BEAM_INDICATOR || rules->beam == RULED_BEAM_UNSTATED;
}

static bool may_be_white(const RuleSet *rules)
{
    return rules->beam != RULED_BEAM_INDICATOR;
}

/* An option that no set heeds goes to them all, so that it is treated as `check` would. */
static bool is_for(RuleSets all, size_t number, bool (*heeds)(const RuleSet *))
{
    bool is_heeded = false;
    for (size_t i = 0; i < all.count; i++) {
        is_heeded |= heeds(&all.items[i]);
    }
    return !is_heeded || heeds(&all.items[number]);
}

CheckRequest request_for_rule_set(CheckRequest shared, RuleSets all, size_t number)
{
    shared.auto_aim &= is_for(all, number, heeds_aim);
    shared.rules.led &= is_for(all, number, heeds_led);
    shared.rules.production &= is_for(all, number, heeds_production);
    if (shared.colour) {
        bool is_amber = strstr(colour_region((size_t)shared.colour - 1)->name, "amber") != NULL;
        if (!is_for(all, number, is_amber ? may_be_amber : may_be_white)) {
            shared.colour = 0;
        }
    }
    return shared;
}

void rule_sets_warn_of_idle_options(RuleSets all, const OptionSet *set, Lamp *lamp)
{
    RuleScopes joined = rule_option_scopes(&all.items[0]);
    for (size_t i = 1; i < all.count; i++) {
        RuleScopes scopes = rule_option_scopes(&all.items[i]);
        for (size_t k = 0; k < COUNT_OF(joined.of_limits); k++) {
            joined.of_limits[k].applies |= scopes.of_limits[k].applies;
        }
        for (size_t k = 0; k < COUNT_OF(joined.of_mirroring); k++) {
            joined.of_mirroring[k].applies |= scopes.of_mirroring[k].applies;
        }
    }
    rule_scopes_warn_of_idle(&joined, set, lamp);
}

bool rating_heeds(RatingKind kind, const char *word)
{
    Span name = {word, strcspn(word, "=")};
    if (span_is_one_of(name, "low high mount")) {
        return true;
    }
    if (span_is(name, "as")) {
        return kind != RATING_FMVSS108_ADB;
    }
    if (span_is(name, "switching")) {
        return kind == RATING_HSPR;
    }
    if (span_is_one_of(name, "scenario runs photometer")) {
        return kind == RATING_FMVSS108_ADB;
    }
    return kind != RATING_IIHS; /* the controller's and the camera's */
}
