#include "core/maths.h"
#include "formats/plot/check_report.h"
#include "photometry/assess/mean.h"
#include "tools/common/rule_options.h"
#include "tools/lidpack/beams.h"
#include "tools/lidpack/check_print.h"
#include "tools/lidpack/commands.h"

#include <time.h>

typedef struct CheckRequest {
    LampOptions lamp;
    RuleOptions rules;
    Pair mount;
    const char *report;
    TextList only;
    bool auto_aim, json;
} CheckRequest;

/* "Line 4" takes "Line 4 right" too, but "50" does not take "50R". */
static bool keep_named(RuleSet *rules, const char *name, lid_error *error)
{
    size_t kept = 0;
    for (size_t i = 0; i < rules->test_count; i++) {
        RuleTest *test = &rules->tests[i];
        Span rest = span_of(test->name);
        bool matches = span_take_prefix(&rest, name) && (rest.size == 0 || rest.start[0] == ' ');
        test->is_left_out &= !matches;
        kept += matches;
    }
    return kept > 0 ||
           lid_fail(error, NULL, 0, "no test is named \"%.60s\"; `lidpack rules NAME` lists them",
                    name);
}

static bool keep_only(RuleSet *rules, TextList names, lid_error *error)
{
    for (size_t i = 0; i < rules->test_count; i++) {
        rules->tests[i].is_left_out = names.count > 0;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < names.count; i++) {
        ok = keep_named(rules, names.items[i], error);
    }
    return ok;
}

/* Only after judging, since limits refer to other tests by their place in the list. */
static void drop_left_out(RuleSet *rules, Findings *findings)
{
    size_t kept = 0;
    for (size_t i = 0; i < rules->test_count; i++) {
        if (rules->tests[i].is_left_out) {
            continue;
        }
        for (size_t k = 0; k < findings->judged_count; k++) {
            TestResult *results = findings->judged[k].result.tests;
            results[kept] = results[i];
        }
        rules->tests[kept++] = rules->tests[i];
    }
    findings->left_out_count = rules->test_count - kept;
    rules->test_count = kept;
}

static void describe_lamps(Findings *findings, const Beams *beams, char *const *paths)
{
    static const char *const headings[] = {"Left lamp", "Right lamp"};
    findings->lamp_count = beams->count;
    for (size_t i = 0; i < beams->count && i < COUNT_OF(headings); i++) {
        const ChosenBeam *chosen = &beams->chosen[i];
        findings->lamps[i] = (CheckedLamp){beams->count > 1 ? headings[i] : "Lamp", &chosen->lamp,
                                           paths[i], chosen->label, &beams->tables[i]};
    }
}

static void write_date(Findings *findings)
{
    time_t now = time(NULL);
    struct tm today;
    if (localtime_r(&now, &today)) {
        strftime(findings->date, sizeof findings->date, "%Y-%m-%d", &today);
    }
}

/* `mean` is for the caller to free. */
static bool judge(Findings *findings, bool auto_aim, Distribution *mean, lid_error *error)
{
    const RuleSet *rules = findings->rules;
    const CheckedLamp *lamps = findings->lamps;
    JudgedBeam *judged = findings->judged;
    if (findings->lamp_count > 1 && rules->pair != PAIR_EACH) {
        findings->judged_count = 1;
        *judged = (JudgedBeam){"Half the sum", mean};
        return distribution_mean(mean, lamps[0].beam, lamps[1].beam, error) &&
               check_mean(mean, lamps[0].beam, lamps[1].beam, rules, auto_aim, &judged->result,
                          error);
    }
    findings->judged_count = findings->lamp_count;
    bool ok = true;
    for (size_t i = 0; ok && i < findings->lamp_count; i++) {
        judged[i] = (JudgedBeam){lamps[i].heading, lamps[i].beam};
        ok = check_beam(lamps[i].beam, rules, auto_aim, &judged[i].result, error);
    }
    return ok;
}

static void keep_warning(Findings *findings, Sentence warning)
{
    if (warning.text[0] && findings->warning_count < MOST_CHECK_WARNINGS) {
        findings->warnings[findings->warning_count++] = warning;
    }
}

static void warn(Findings *findings, Sentence warning)
{
    console_say("warning: %s", warning.text);
    keep_warning(findings, warning);
}

static void warn_of_doubts(Findings *findings, const CheckRequest *request, const Beams *beams)
{
    for (size_t i = 0; i < beams->count; i++) {
        keep_warning(findings,
                     rules_warn_of_mode(findings->rules, &beams->chosen[i], &request->lamp));
    }
    if (beams->count > 1 && findings->rules->pair == PAIR_UNSTATED) {
        warn(findings,
             (Sentence){"the rule set does not say how to judge a pair, and half the sum "
                        "can hide a failing lamp; add \"pair = each\" or \"pair = half-sum\""});
    }
    for (size_t i = 0; request->auto_aim && i < findings->judged_count; i++) {
        if (!findings->judged[i].result.cut_off.found) {
            bool is_one_of_two = findings->judged_count > 1;
            Sentence warning;
            snprintf(warning.text, sizeof warning.text, "there is no cut-off to aim by%s%s",
                     is_one_of_two ? " in " : "", is_one_of_two ? findings->lamps[i].path : "");
            warn(findings, warning);
        }
    }
}

static ExitStatus check(const CheckRequest *request, char *const *paths, RuleSet *rules,
                        Beams *beams, lid_error *error)
{
    Findings findings = {beams->title, rules, .is_left_hand = request->rules.left_hand,
                         .takes_led_limits = request->rules.led};
    describe_lamps(&findings, beams, paths);
    write_date(&findings);
    lamp_add_input(&beams->chosen[0].lamp, request->rules.name);
    Distribution mean = {0};
    bool ok = judge(&findings, request->auto_aim, &mean, error);
    if (ok) {
        drop_left_out(rules, &findings);
        warn_of_doubts(&findings, request, beams);
    }
    LampPair pair = beams_pair(beams, request->mount);
    ok = ok && (!request->report || (beams_protect_inputs(beams, request->report, error) &&
                                     check_report_write(request->report, &findings, &pair, error)));
    distribution_free(&mean);
    if (!ok) {
        return EXIT_BAD_INPUT;
    }
    if (request->json) {
        check_print_json(&findings);
    } else {
        check_print_text(&findings);
    }
    return findings_worst(&findings)->result.verdict == VERDICT_PASS ? EXIT_DONE : EXIT_LAMP_FAILS;
}

static bool check_scopes(const CheckRequest *request, const CommandLine *line, lid_error *error)
{
    OptionScope mount = {"mount", request->report != NULL, "the road plot of --report"};
    return command_line_check_scopes(line, &mount, 1, error);
}

ExitStatus command_check(int argc, char **argv, lid_error *error)
{
    CheckRequest request = {0};
    CommandLine line = {
        "lidpack check LAMP [RIGHT] --rules NAME|FILE",
        "Judges a lamp by a regulation, or a pair as its rule set says: each lamp, or half\n"
        "their sum. Exits with 1 unless every test passes.\n" CHECK_DISCLAIMER,
        1, 2};
    const Option options[] = {
        {"auto-aim", NULL, OPTION_FLAG, &request.auto_aim,
         "aim by the cut-off, and use the allowed shift"},
        {"only", "TEST", OPTION_TEXTS, &request.only, "judge this test alone; repeatable"},
        {"report", "OUT.pdf", OPTION_TEXT, &request.report, "write the table and the plots"},
        mount_option(&request.mount),
        JSON_OPTION(&request.json),
    };
    add_rule_options(&line, &request.rules);
    COMMAND_LINE_ADD(&line, "Options", options);
    add_beam_options(&line, &request.lamp);
    add_read_options(&line, &request.lamp);

    RuleSet rules;
    Beams beams = {0};
    bool ok =
        command_line_parse(&line, argc, argv, error) && check_scopes(&request, &line, error) &&
        rule_options_read(&request.rules, &rules, error) &&
        keep_only(&rules, request.only, error) && beams_open(&beams, &line, &request.lamp, error);
    ExitStatus status = ok ? check(&request, line.operands, &rules, &beams, error) : EXIT_BAD_INPUT;
    beams_free(&beams);
    command_line_free(&line);
    return status;
}
