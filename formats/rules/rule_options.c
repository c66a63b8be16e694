#include "formats/rules/rule_options.h"

#include "formats/rules/rules_read.h"

#include <stdio.h>

void add_rule_options(OptionSet *set, RuleOptions *options)
{
    const Option rows[] = {
        {"rules", "NAME|FILE", OPTION_TEXT, &options->name,
         "such as r112-b-low; `lidpack rules` lists them"},
        {"left-hand", NULL, OPTION_FLAG, &options->left_hand, "for left-hand traffic"},
        {"led", NULL, OPTION_FLAG, &options->led,
         "take the limits for LED modules, where they differ"},
    };
    OPTIONS_ADD(set, "The regulation (see lid-rules(5))", rows);
}

bool rule_options_read(const RuleOptions *options, RuleSet *rules, lid_error *error)
{
    if (!options->name) {
        return lid_fail(error, NULL, 0, "name a rule set with --rules; `lidpack rules` lists them");
    }
    if (!rules_read(rules, options->name, error)) {
        return false;
    }
    if (options->left_hand) {
        rules_mirror(rules);
    }
    if (options->led) {
        rules_take_led_limits(rules);
    }
    return true;
}

/* By the words in its name, as in "low_beam" or "Fernlicht 2". */
static RuledBeam beam_of_mode(const char *name)
{
    bool is_low = false;
    bool is_high = false;
    while (*name) {
        Span word = {name, 0};
        while (is_letter(name[word.size])) {
            word.size++;
        }
        is_low |= span_is_one_of(word, "low lower lowbeam lb passing dipped abblendlicht");
        is_high |= span_is_one_of(word, "high upper highbeam hb driving main adb fernlicht");
        name += word.size > 0 ? word.size : 1;
    }
    if (is_low == is_high) {
        return RULED_BEAM_UNSTATED;
    }
    return is_low ? RULED_BEAM_LOW : RULED_BEAM_HIGH;
}

static const char *mode_for_beam(const Lamp *lamp, RuledBeam beam)
{
    for (size_t i = 0; i < lamp->modes.count; i++) {
        if (beam_of_mode(lamp->modes.items[i].name) == beam) {
            return lamp->modes.items[i].name;
        }
    }
    return NULL;
}

Sentence rules_warn_of_mode(const RuleSet *rules, const LabBeam *chosen)
{
    Lamp *lamp = chosen->lamp;
    Sentence warning = {""};
    if (rules->beam == RULED_BEAM_UNSTATED || chosen->kind != BEAM_OF_MODE) {
        return warning;
    }
    const char *mode = beam_mode_name(chosen);
    RuledBeam beam = beam_of_mode(mode);
    bool is_by_chance = chosen->is_default && lamp->modes.count > 1;
    if (beam == rules->beam || (beam == RULED_BEAM_UNSTATED && !is_by_chance)) {
        return warning;
    }
    const char *better = mode_for_beam(lamp, rules->beam);
    snprintf(warning.text, sizeof warning.text,
             "the limits are for a %s beam, but %.100s is judged in its mode \"%.60s\"; %s%.60s",
             rules->beam == RULED_BEAM_LOW ? "low" : "high", lamp->name, mode,
             better ? "try --mode " : "choose the beam with --mode", better ? better : "");
    lamp_warn(lamp, NULL, 0, "%s", warning.text);
    lamp_tell_warnings(lamp);
    return warning;
}
