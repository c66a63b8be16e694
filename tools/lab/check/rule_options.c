#include "tools/lab/check/rule_options.h"

#include "formats/rules/rules_read.h"

#include <stdio.h>

void add_rule_options(OptionSet *set, RuleOptions *options)
{
    const Option rows[] = {
        {"rules", "NAME|FILE", OPTION_TEXT, &options->name,
         "a rule set, such as r112-b-low; `lidpack rules` lists them"},
        {"left-hand", NULL, OPTION_FLAG, &options->left_hand,
         "mirror the rule set, for left-hand traffic"},
        {"led", NULL, OPTION_FLAG, &options->led,
         "take the limits for LED modules, where they differ"},
        {"side", CAR_SIDE_NAMES, OPTION_CHOICE, &options->side,
         "of the car, for limits that go inward and outward", CAR_SIDE_LEFT},
        {"low-mounted", NULL, OPTION_FLAG, &options->low_mounted,
         "a signal lamp at 750 mm or lower, judged less far down"},
        {"production", NULL, OPTION_FLAG, &options->production,
         "take the set's allowances for production samples"},
    };
    const char *heading = "The regulation (see lid-rules(5))";
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        /* A command that drives has --left-hand already, and sets `left_hand` from that. */
        if (!options_find(set, span_of(rows[i].name), NULL)) {
            options_add(set, i == 0 ? heading : NULL, &rows[i], 1);
        }
    }
}

static bool take_side(const RuleOptions *options, RuleSet *rules, lid_error *error)
{
    if (rules->side == CAR_SIDE_UNSTATED) {
        if (options->left_hand) {
            rules_mirror(rules);
        }
        return true;
    }
    /* Inward and outward are the same whichever side of the road the car keeps to. */
    if (options->side == CAR_SIDE_UNSTATED) {
        return lid_fail(error, options->name, 0,
                        "these limits differ inward and outward; say which lamp of the car this "
                        "is, with --side left or --side right");
    }
    rules_take_side(rules, options->side);
    return true;
}

const char *rule_options_that_leave_out(const RuleOptions *options)
{
    if (options->low_mounted && options->production) {
        return "--low-mounted with --production";
    }
    return options->production ? "--production" : "--low-mounted";
}

bool rule_options_read(const RuleOptions *options, RuleSet *rules, lid_error *error)
{
    if (!options->name) {
        return lid_fail(error, NULL, 0, "name a rule set with --rules; `lidpack rules` lists them");
    }
    if (!rules_read(rules, options->name, error) || !take_side(options, rules, error)) {
        return false;
    }
    if (options->production && !rules->production.is_stated) {
        return lid_fail(error, options->name, 0,
                        "this rule set states no allowances for production samples, so leave out "
                        "--production; see lid-rules(5)");
    }
    if (options->production) {
        rules_take_production(rules);
    }
    if (options->low_mounted) {
        rules_take_low_mounting(rules);
    }
    if (options->led) {
        rules_take_led_limits(rules);
    }
    return rules_judge_something(rules) ||
           lid_fail(error, options->name, 0, "%s leaves no test to judge",
                    rule_options_that_leave_out(options));
}

RuleScopes rule_option_scopes(const RuleSet *rules)
{
    bool is_sided = rules->side != CAR_SIDE_UNSTATED;
    return (RuleScopes){
        .of_limits =
            {
                {"led", rules->has_led_limits, "a rule set with other limits for LED modules"},
                {"low-mounted", rules->low_mounted_down_deg > 0,
                 "a rule set that eases a low lamp's limits"},
            },
        .of_mirroring =
            {
                {"side", is_sided, "limits that go inward and outward"},
                {"left-hand", !is_sided, "limits that go left and right, not inward and outward"},
            },
    };
}

static void warn_of_idle(const OptionScope scopes[static 2], const OptionSet *set, Lamp *lamp)
{
    for (size_t i = 0; i < 2; i++) {
        if (!scopes[i].applies && options_have(set, scopes[i].name)) {
            lamp_warn(lamp, NULL, 0, IDLE_OPTION_WARNING, scopes[i].name, scopes[i].use);
        }
    }
}

void rule_scopes_warn_of_idle(const RuleScopes *scopes, const OptionSet *set, Lamp *lamp)
{
    warn_of_idle(scopes->of_limits, set, lamp);
    warn_of_idle(scopes->of_mirroring, set, lamp);
    lamp_tell_warnings(lamp);
}

void rules_warn_of_idle_options(const RuleSet *rules, const OptionSet *set, Lamp *lamp)
{
    RuleScopes scopes = rule_option_scopes(rules);
    rule_scopes_warn_of_idle(&scopes, set, lamp);
}

Sentence rules_warn_of_reading(const RuleSet *rules, Lamp *lamp)
{
    Sentence warning;
    snprintf(warning.text, sizeof warning.text, "%s", rules->doubt);
    if (warning.text[0]) {
        lamp_warn(lamp, NULL, 0, "%s", warning.text);
        lamp_tell_warnings(lamp);
    }
    return warning;
}

static const struct {
    const char *name, *mode_words;
} ruled_beams[] = {
    [RULED_BEAM_LOW] = {"low beam", "low lower lowbeam lb passing dipped abblendlicht"},
    [RULED_BEAM_HIGH] = {"high beam", "high upper highbeam hb driving main adb fernlicht"},
    [RULED_BEAM_DAYTIME] = {"daytime running lamp", "drl daytime day tfl tagfahrlicht"},
    [RULED_BEAM_POSITION] = {"position lamp", "position pos parking standlicht positionslicht"},
    [RULED_BEAM_INDICATOR] = {"direction indicator", "indicator turn di blinker"},
};

RuledBeam ruled_beam_of_name(const char *name)
{
    RuledBeam found = RULED_BEAM_UNSTATED;
    while (*name) {
        Span word = {name, 0};
        while (is_letter(name[word.size])) {
            word.size++;
        }
        for (size_t beam = RULED_BEAM_LOW; beam < COUNT_OF(ruled_beams); beam++) {
            if (!span_is_one_of(word, ruled_beams[beam].mode_words)) {
                continue;
            }
            if (found != RULED_BEAM_UNSTATED && found != beam) {
                return RULED_BEAM_UNSTATED;
            }
            found = (RuledBeam)beam;
        }
        name += word.size > 0 ? word.size : 1;
    }
    return found;
}

static const char *mode_for_beam(const Lamp *lamp, RuledBeam beam)
{
    for (size_t i = 0; i < lamp->modes.count; i++) {
        if (ruled_beam_of_name(lamp->modes.items[i].name) == beam) {
            return lamp->modes.items[i].name;
        }
    }
    return NULL;
}

/* A folder may hold one file for each whole beam, and no modes table. Its default beam is then the
 * sum of them all, which is hardly what the user wants to judge. */
static Sentence doubt_of_sum(const RuleSet *rules, const Lamp *lamp)
{
    const char *meant = NULL;
    const char *other = NULL;
    for (size_t i = lamp->sources.count; i-- > 0;) {
        const char *name = lamp->sources.items[i].name;
        RuledBeam beam = ruled_beam_of_name(name);
        meant = beam == rules->beam ? name : meant;
        other = beam != rules->beam && beam != RULED_BEAM_UNSTATED ? name : other;
    }
    Sentence doubt = {""};
    if (meant && other) {
        snprintf(doubt.text, sizeof doubt.text,
                 "the limits are for a %s, but the source \"%.60s\" is on too; give a modes table, "
                 "or try --source %.60s",
                 ruled_beams[rules->beam].name, other, meant);
    }
    return doubt;
}

Sentence rules_doubt_of_mode(const RuleSet *rules, const LabBeam *chosen)
{
    const Lamp *lamp = chosen->lamp;
    Sentence doubt = {""};
    if (rules->beam == RULED_BEAM_UNSTATED || chosen->kind != BEAM_OF_MODE) {
        return doubt;
    }
    if (lamp->modes.count == 0) {
        return doubt_of_sum(rules, lamp);
    }
    const char *mode = beam_mode_name(chosen);
    RuledBeam beam = ruled_beam_of_name(mode);
    bool is_by_chance = chosen->is_default && lamp->modes.count > 1;
    if (beam == rules->beam || (beam == RULED_BEAM_UNSTATED && !is_by_chance)) {
        return doubt;
    }
    const char *better = mode_for_beam(lamp, rules->beam);
    snprintf(doubt.text, sizeof doubt.text,
             "the limits are for a %s, but %.100s is judged in its mode \"%.60s\"; %s%.60s",
             ruled_beams[rules->beam].name, lamp->name, mode,
             better ? "try --mode " : "choose the beam with --mode", better ? better : "");
    return doubt;
}

Sentence rules_warn_of_mode(const RuleSet *rules, const LabBeam *chosen)
{
    Sentence warning = rules_doubt_of_mode(rules, chosen);
    if (warning.text[0]) {
        lamp_warn(chosen->lamp, NULL, 0, "%s", warning.text);
        lamp_tell_warnings(chosen->lamp);
    }
    return warning;
}
