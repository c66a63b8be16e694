/* `lidpack compare`: asks reach, rate and check about each design, so its figures are theirs. */
#include "formats/base/c_locale.h"
#include "formats/base/choice.h"
#include "tools/lab/beams.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"
#include "tools/lab/studies/comparison/comparison_tables.h"

#include <stdlib.h>
#include <string.h>

/* The caller's options, sorted by the command that heeds them. Each list ends in NULL. */
typedef struct Words {
    TextList of_reach, of_rate, of_check;
} Words;

void add_compare_options(OptionSet *set, CompareRequest *request)
{
    const Option rows[] = {
        {"as", RATED_ROLE_NAMES, OPTION_CHOICE, &request->role,
         "rate them as low or as high beams (by the rules, or by the mode's name)"},
    };
    OPTIONS_ADD(set, NULL, rows);
    add_reach_options(set, &request->reach);
    add_rule_options(set, &request->rules);
}

static bool sort_words(Words *words, lid_lab_options options, RatedRole role, lid_error *error)
{
    OptionSet of_reach = {};
    add_reach_options(&of_reach, &(ReachRequest){});
    OptionSet of_check = {};
    add_rule_options(&of_check, &(RuleOptions){});
    bool ok = LIST_PUSH(words->of_rate, role == RATED_LOW ? "as=low" : "as=high");
    for (lid_lab_options word = options; ok && word && *word; word++) {
        Span name = {*word, strcspn(*word, "=")};
        ok = (!options_find(&of_reach, name, NULL) || LIST_PUSH(words->of_reach, *word)) &&
             (!options_find(&of_check, name, NULL) || LIST_PUSH(words->of_check, *word)) &&
             (!span_is(name, "mount") || LIST_PUSH(words->of_rate, *word));
    }
    return (ok && LIST_PUSH(words->of_reach, NULL) && LIST_PUSH(words->of_rate, NULL) &&
            LIST_PUSH(words->of_check, NULL)) ||
           lid_fail_memory(error);
}

static void warn(Comparison *comparison, const char *whose, const char *text)
{
    Lamp *lamp = comparison->designs[0].beam->lamp;
    lamp_warn(lamp, NULL, 0, "%s%s", whose, text);
    lamp_tell_warnings(lamp);
    lamp->out_of_memory |= !warnings_add(&comparison->warnings, NULL, 0, "%s%s", whose, text);
}

static RuledBeam beam_by_name(const LabBeam *beam)
{
    bool is_whole = beam->kind == BEAM_OF_MODE && beam->lamp->modes.count == 0;
    return ruled_beam_of_name(is_whole ? beam->lamp->name : beam->label);
}

/* The first of --as, the rule set and the beams' names that tells. */
static RatedRole find_role(Comparison *comparison, const CompareRequest *request,
                           const OptionSet *set, RuledBeam of_rules)
{
    if (options_have(set, "as")) {
        return request->role;
    }
    RuledBeam beam = of_rules;
    for (size_t i = 0; beam == RULED_BEAM_UNSTATED && i < comparison->count; i++) {
        beam = beam_by_name(comparison->designs[i].beam);
    }
    if (beam != RULED_BEAM_LOW && beam != RULED_BEAM_HIGH) {
        warn(comparison, "", "the beams are rated as low beams; say --as low or --as high");
    }
    return beam == RULED_BEAM_HIGH ? RATED_HIGH : RATED_LOW;
}

/* Keeps the report's JSON, and frees the rest. */
static bool keep_json(json_t **json, Report *report)
{
    *json = report ? json_incref(report->json) : NULL;
    lid_lab_report_free(report);
    return *json != NULL;
}

static bool ask_commands(Design *design, const Words *words, const char *rules, lid_error *error)
{
    LabBeam *beam = design->beam;
    return keep_json(&design->reach, lid_lab_reach(beam, NULL, words->of_reach.items, error)) &&
           keep_json(&design->hspr,
                     lid_lab_rate(beam, NULL, "hspr", words->of_rate.items, error)) &&
           keep_json(&design->iihs,
                     lid_lab_rate(beam, NULL, "iihs", words->of_rate.items, error)) &&
           (!rules || keep_json(&design->check,
                                lid_lab_check(beam, NULL, rules, words->of_check.items, error)));
}

static bool repeats_earlier(const Warnings *warnings, size_t number)
{
    for (size_t i = 0; i < number; i++) {
        if (strcmp(warnings->items[i].text, warnings->items[number].text) == 0) {
            return true;
        }
    }
    return false;
}

/* The commands' warnings are held back, and then given once each, with the design's letter. */
static bool study_design(Comparison *comparison, size_t number, const Words *words,
                         const CompareRequest *request, lid_error *error)
{
    Design *design = &comparison->designs[number];
    Lamp *lamp = design->beam->lamp;
    const char letter[] = {design_letter(number), '\0'};
    const char whose[] = {design_letter(number), ':', ' ', '\0'};
    Warnings heard = {};
    WarnFunction *listener = lamp->warn;
    lamp->warn = NULL;
    lamp->told_warnings = &heard;
    bool ok = beams_mount(design->beam, NULL, request->reach.mount, &design->pair, error) &&
              histories_add_beam(&comparison->histories, letter, design->beam, error) &&
              ask_commands(design, words, request->rules.name, error);
    lamp->warn = listener;
    lamp->told_warnings = NULL;
    for (size_t i = 0; i < heard.count; i++) {
        if (!repeats_earlier(&heard, i)) {
            warn(comparison, whose, heard.items[i].text);
        }
    }
    warnings_free(&heard);
    return ok;
}

static bool check_scopes(const CompareRequest *request, const OptionSet *set, lid_error *error)
{
    bool has_rules = request->rules.name != NULL;
    const OptionScope scopes[] = {
        {"left-hand", has_rules, "--rules"},  {"led", has_rules, "--rules"},
        {"side", has_rules, "--rules"},       {"low-mounted", has_rules, "--rules"},
        {"production", has_rules, "--rules"},
    };
    return options_check_scopes(set, scopes, COUNT_OF(scopes), error);
}

static bool compare(Comparison *comparison, lid_lab_options options, lid_error *error)
{
    OptionSet set = {};
    CompareRequest request = {};
    add_compare_options(&set, &request);
    RuleSet rules = {};
    Words words = {};
    bool ok = options_parse(&set, options, error) && check_scopes(&request, &set, error) &&
              (!request.rules.name || rule_options_read(&request.rules, &rules, error));
    if (ok) {
        comparison->detection = request.reach.detection;
        comparison->role = find_role(comparison, &request, &set, rules.beam);
        ok = sort_words(&words, options, comparison->role, error);
    }
    if (ok && request.rules.left_hand) {
        warn(comparison, "",
             "only the margins heed --left-hand; all else is for right-hand traffic");
    }
    for (size_t i = 0; ok && i < comparison->count; i++) {
        ok = study_design(comparison, i, &words, &request, error);
    }
    free(words.of_reach.items);
    free(words.of_rate.items);
    free(words.of_check.items);
    options_free(&set);
    return ok;
}

static bool all_pass(const Comparison *comparison)
{
    bool passed = true;
    for (size_t i = 0; i < comparison->count && comparison->designs[i].check; i++) {
        const json_t *verdict = json_object_get(comparison->designs[i].check, "verdict");
        passed &= json_is_string(verdict) &&
                  strcmp(json_string_value(verdict), verdict_name(VERDICT_PASS)) == 0;
    }
    return passed;
}

static Report *report_of_comparison(const Comparison *comparison, lid_error *error)
{
    Buffer text = {};
    comparison_as_text(&text, comparison);
    Report *report =
        report_create(all_pass(comparison), comparison_as_json(comparison), text, error);
    if (report) {
        comparison_add_tables(&report->tables, comparison, true);
        for (size_t i = 0; i < comparison->count; i++) {
            report_protect_inputs(report, comparison->designs[i].beam->lamp);
        }
    }
    return report;
}

Report *lid_lab_compare(LabBeam *const *beams, size_t count, lid_lab_options options,
                        lid_error *error)
{
    USE_C_LOCALE;
    if (count < 2 || count > MOST_NAMED_BEAMS) {
        (void)lid_fail(error, NULL, 0, "compare takes from 2 to %d lamps or modes, not %zu",
                       MOST_NAMED_BEAMS, count);
        return NULL;
    }
    Comparison *comparison = calloc(1, sizeof *comparison);
    if (!comparison) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    for (; comparison->count < count; comparison->count++) {
        comparison->designs[comparison->count].beam = beams[comparison->count];
    }
    comparison->names = beam_names(beams, count);
    comparison->date = date_today();
    Report *report =
        compare(comparison, options, error) ? report_of_comparison(comparison, error) : NULL;
    if (!report) {
        comparison_free(comparison);
        return NULL;
    }
    report->comparison = comparison;
    return report;
}
