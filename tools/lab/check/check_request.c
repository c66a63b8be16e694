#include "tools/lab/check/check_request.h"

#include "base/maths.h"
#include "tools/lab/assess/mean.h"
#include "tools/lab/check/whole_lamps.h"

#include <stdio.h>

void add_candela_check_options(OptionSet *set, CheckRequest *request)
{
    const Option rows[] = {
        {"auto-aim", NULL, OPTION_FLAG, &request->auto_aim,
         "aim by the cut-off, and use the allowed shift"},
        {"only", "TEST", OPTION_TEXTS, &request->only, "judge this test alone; repeatable"},
    };
    add_rule_options(set, &request->rules);
    OPTIONS_ADD(set, "Options", rows);
}

void add_check_options(OptionSet *set, CheckRequest *request)
{
    const Option rows[] = {
        {"colour", COLOUR_REGION_NAMES, OPTION_CHOICE, &request->colour,
         "judge each lamp's colour too", 1},
    };
    add_candela_check_options(set, request);
    OPTIONS_ADD(set, NULL, rows);
}

/* "Line 4" takes "Line 4 right" too, but "50" does not take "50R". */
static bool is_named(const RuleTest *test, const char *name)
{
    Span rest = span_of(test->name);
    return span_take_prefix(&rest, name) && (rest.size == 0 || rest.start[0] == ' ');
}

static bool keep_only(RuleSet *rules, TextList names, lid_error *error)
{
    bool is_kept[MAX_TESTS] = {0};
    for (size_t k = 0; k < names.count; k++) {
        bool is_found = false;
        for (size_t i = 0; i < rules->test_count; i++) {
            bool matches = is_named(&rules->tests[i], names.items[k]);
            is_kept[i] |= matches;
            is_found |= matches;
        }
        if (!is_found) {
            return lid_fail(error, NULL, 0,
                            "no test is named \"%.60s\"; `lidpack rules NAME` lists them",
                            names.items[k]);
        }
    }
    for (size_t i = 0; names.count > 0 && i < rules->test_count; i++) {
        rules->tests[i].is_left_out |= !is_kept[i];
    }
    return true;
}

bool check_request_read_rules(const CheckRequest *request, bool is_pair, RuleSet *rules,
                              lid_error *error)
{
    RuleOptions options = request->rules;
    if (is_pair && options.side != CAR_SIDE_UNSTATED) {
        return lid_fail(error, NULL, 0,
                        "--side is only for one lamp; of two, the first is the left one");
    }
    options.side = is_pair ? CAR_SIDE_LEFT : options.side;
    return rule_options_read(&options, rules, error) && keep_only(rules, request->only, error) &&
           (rules_judge_something(rules) ||
            lid_fail(error, NULL, 0, "%s leaves none of these tests to judge",
                     rule_options_that_leave_out(&options)));
}

static Findings *begin_findings(const RuleSet *rules, const RuleOptions *options, lid_error *error)
{
    Findings *findings = findings_create();
    if (!findings) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    findings->date = date_today();
    findings->is_left_hand = options->left_hand && rules->side == CAR_SIDE_UNSTATED;
    findings->takes_led_limits = options->led;
    findings->is_low_mounted = options->low_mounted && rules->low_mounted_down_deg > 0;
    *findings->rules = *rules;
    *findings->right_rules = *rules;
    rules_take_side(findings->right_rules, CAR_SIDE_RIGHT);
    return findings;
}

/* Only after judging, since limits refer to other tests by their place in the list. */
static void drop_left_out(Findings *findings)
{
    RuleSet *rules = findings->rules;
    size_t kept = 0;
    for (size_t i = 0; i < rules->test_count; i++) {
        if (rules->tests[i].is_left_out) {
            continue;
        }
        for (size_t k = 0; k < findings->judged_count; k++) {
            TestResult *results = findings->judged[k].result.tests;
            results[kept] = results[i];
        }
        findings->right_rules->tests[kept] = findings->right_rules->tests[i];
        rules->tests[kept++] = rules->tests[i];
    }
    findings->left_out_count = rules->test_count - kept;
    rules->test_count = kept;
    findings->right_rules->test_count = kept;
}

static bool describe_lamps(Findings *findings, LabBeam *const beams[2], lid_error *error)
{
    static const char *const headings[] = {"Left lamp", "Right lamp"};
    findings->title = beams_title(beams[0], beams[1]);
    if (!histories_add_pair(&findings->histories, beam_history, beams[0], beams[1], error)) {
        return false;
    }
    for (size_t i = 0; i < (beams[1] ? 2U : 1U); i++) {
        findings->lamps[findings->lamp_count++] =
            (CheckedLamp){beams[1] ? headings[i] : "Lamp", beams[i], &beams[i]->table,
                          &findings->histories.items[i].history};
    }
    return true;
}

static bool judge(Findings *findings, bool auto_aim, lid_error *error)
{
    Distribution *mean = &findings->mean;
    const RuleSet *rules = findings->rules;
    const CheckedLamp *lamps = findings->lamps;
    JudgedBeam *judged = findings->judged;
    Workers workers = lamps[0].chosen->lamp->workers;
    if (findings->lamp_count > 1 && rules->pair != PAIR_EACH) {
        findings->judged_count = 1;
        *judged = (JudgedBeam){"Half the sum", mean, rules,
                               .was_corrected = histories_have_corrections(&findings->histories)};
        CheckJob job = {mean, rules, auto_aim, workers, {lamps[0].beam, lamps[1].beam}};
        return distribution_mean(mean, lamps[0].beam, lamps[1].beam, error) &&
               check_run(&job, &judged->result, error);
    }
    findings->judged_count = findings->lamp_count;
    bool ok = true;
    for (size_t i = 0; ok && i < findings->lamp_count; i++) {
        judged[i] = (JudgedBeam){
            lamps[i].heading, lamps[i].beam, i == 0 ? rules : findings->right_rules,
            .history = lamps[i].history, .was_corrected = lamps[i].history->corrections.count > 0};
        CheckJob job = {lamps[i].beam, judged[i].rules, auto_aim, workers};
        ok = check_run(&job, &judged[i].result, error);
    }
    return ok;
}

static bool record_move(History *history, const char *what, Angles move)
{
    char text[80];
    snprintf(text, sizeof text, "--auto-aim: %s by H %+.2f°, V %+.2f°", what, move.h_deg,
             move.v_deg);
    return (move.h_deg == 0 && move.v_deg == 0) || history_add_correction(history, text);
}

static bool record_own_moves(Findings *findings, lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < findings->lamp_count; i++) {
        const CheckResult *result = &findings->judged[MIN(i, findings->judged_count - 1)].result;
        History *history = &findings->histories.items[i].history;
        ok = record_move(history, "aimed", result->aim) &&
             record_move(history, "shifted", result->shift);
    }
    return ok || lid_fail_memory(error);
}

static bool judge_colours(Findings *findings, const ColourRegion *region, LabBeam *const beams[2],
                          lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < findings->lamp_count; i++) {
        const JudgedBeam *judged = &findings->judged[MIN(i, findings->judged_count - 1)];
        ok = colour_check(beams[i], region, judged->rules, &judged->result,
                          &findings->lamps[i].colour, error);
    }
    return ok;
}

static void keep_warning(Findings *findings, Sentence warning)
{
    if (warning.text[0] && findings->warning_count < MOST_CHECK_WARNINGS) {
        findings->warnings[findings->warning_count++] = warning;
    }
}

static void warn(Findings *findings, Lamp *lamp, Sentence warning)
{
    lamp_warn(lamp, NULL, 0, "%s", warning.text);
    lamp_tell_warnings(lamp);
    keep_warning(findings, warning);
}

static bool warn_of_beam(Findings *findings, LabBeam *beam, lid_error *error)
{
    Sentence doubt = rules_doubt_of_mode(findings->rules, beam);
    if (!doubt.text[0] && !doubt_of_whole_lamps(beam, &doubt, error)) {
        return false;
    }
    if (doubt.text[0]) {
        warn(findings, beam->lamp, doubt);
    }
    return true;
}

/* Of the first of its scans that is in doubt. */
static void warn_of_cut_off(Findings *findings, const JudgedBeam *judged, Lamp *lamp)
{
    const CheckResult *result = &judged->result;
    const CutOff scans[] = {result->cut_off, result->beside_cut_off[0], result->beside_cut_off[1]};
    const double offsets_deg[] = {0, -CUT_OFF_SIDE_DEG, CUT_OFF_SIDE_DEG};
    for (size_t i = 0; i < COUNT_OF(scans); i++) {
        if (scans[i].doubt != CUT_OFF_CERTAIN) {
            bool is_one_of_two = findings->judged_count > 1;
            Sentence warning;
            snprintf(warning.text, sizeof warning.text, "%s%s%s",
                     is_one_of_two ? judged->heading : "", is_one_of_two ? ": " : "",
                     cut_off_warning(scans[i], judged->rules->cut_off.h_deg + offsets_deg[i]).text);
            warn(findings, lamp, warning);
            return;
        }
    }
}

static bool warn_of_doubts(Findings *findings, const CheckRequest *request, LabBeam *const beams[2],
                           lid_error *error)
{
    keep_warning(findings, rules_warn_of_reading(findings->rules, beams[0]->lamp));
    for (size_t i = 0; i < 2 && beams[i]; i++) {
        if (!warn_of_beam(findings, beams[i], error)) {
            return false;
        }
    }
    for (size_t i = 0; i < findings->judged_count; i++) {
        warn_of_cut_off(findings, &findings->judged[i], beams[0]->lamp);
    }
    if (findings->lamp_count > 1 && findings->rules->pair == PAIR_UNSTATED) {
        warn(findings, beams[0]->lamp,
             (Sentence){"the rule set does not say how to judge a pair, and half the sum "
                        "can hide a failing lamp; add \"pair = each\" or \"pair = half-sum\""});
    }
    for (size_t i = 0; request->auto_aim && i < findings->judged_count; i++) {
        if (!findings->judged[i].result.cut_off.found) {
            bool is_one_of_two = findings->judged_count > 1;
            Sentence warning;
            snprintf(warning.text, sizeof warning.text, "there is no cut-off to aim by%s%s",
                     is_one_of_two ? " in " : "",
                     is_one_of_two ? findings->lamps[i].chosen->lamp->path : "");
            warn(findings, beams[0]->lamp, warning);
        }
    }
    return true;
}

static bool check(Findings *findings, const CheckRequest *request, LabBeam *const beams[2],
                  lid_error *error)
{
    if (!describe_lamps(findings, beams, error) || !judge(findings, request->auto_aim, error) ||
        !record_own_moves(findings, error)) {
        return false;
    }
    if (request->colour &&
        !judge_colours(findings, colour_region((size_t)request->colour - 1), beams, error)) {
        return false;
    }
    lamp_add_input(beams[0]->lamp, request->rules.name);
    drop_left_out(findings);
    return warn_of_doubts(findings, request, beams, error);
}

Findings *check_request_run(const CheckRequest *request, const RuleSet *rules, LabBeam *left,
                            LabBeam *right, lid_error *error)
{
    Findings *findings = begin_findings(rules, &request->rules, error);
    if (findings && !check(findings, request, (LabBeam *const[]){left, right}, error)) {
        findings_free(findings);
        return NULL;
    }
    return findings;
}

Findings *check_request_scope(const CheckRequest *request, const RuleSet *rules, lid_error *error)
{
    Findings *findings = begin_findings(rules, &request->rules, error);
    if (findings) {
        drop_left_out(findings);
    }
    return findings;
}
