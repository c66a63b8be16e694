#include "formats/base/c_locale.h"
#include "formats/rules/rules_read.h"
#include "tools/lab/check/check_print.h"
#include "tools/lab/check/check_request.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/report.h"

/* Takes the findings, whatever it returns. */
static Report *report_of_findings(Findings *findings, lid_error *error)
{
    Buffer text = {0};
    check_as_text(&text, findings);
    bool passed = findings_verdict(findings) == VERDICT_PASS;
    Report *report = report_create(passed, check_as_json(findings), text, error);
    if (!report) {
        findings_free(findings);
        return NULL;
    }
    report->findings = findings;
    check_add_tables(&report->tables, "Check", findings);
    for (size_t i = 0; i < findings->lamp_count; i++) {
        report_protect_inputs(report, findings->lamps[i].chosen->lamp);
    }
    return report;
}

Report *lid_lab_check(LabBeam *left, LabBeam *right, const char *rules, lid_lab_options options,
                      lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    CheckRequest request = {.rules.name = rules};
    add_check_options(&set, &request);
    RuleSet chosen;
    bool ok = options_parse(&set, options, error) &&
              check_request_read_rules(&request, right != NULL, &chosen, error);
    Findings *findings = ok ? check_request_run(&request, &chosen, left, right, error) : NULL;
    Report *report = findings ? report_of_findings(findings, error) : NULL;
    if (report) {
        rules_warn_of_idle_options(&chosen, &set, left->lamp);
    }
    options_free(&set);
    return report;
}

Report *lid_lab_rule_set_info(const char *name, lid_lab_options options, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    RuleOptions chosen = {.name = name, .side = CAR_SIDE_LEFT};
    add_rule_options(&set, &chosen);
    RuleSet rules;
    if (!options_parse(&set, options, error) || !rule_options_read(&chosen, &rules, error)) {
        return NULL;
    }
    json_t *cut_off = rules.has_cut_off
                          ? json_pack("{sf sf}", "h", rules.cut_off.h_deg, "v", rules.cut_off.v_deg)
                          : json_null();
    Buffer text = {0};
    buffer_printf(&text, "%s\n", rules.title);
    json_t *json = json_pack("{so so so}", "title", json_clean_string(rules.title), "source",
                             json_clean_string(rules.source), "cut_off", cut_off);
    return report_create(true, json, text, error);
}

const char *lid_lab_rule_set_name(size_t number)
{
    const EmbeddedFile *file = rule_files;
    for (; file->name && number > 0; number--) {
        file++;
    }
    return file->name;
}

const char *lid_lab_rule_set_text(const char *name)
{
    return rules_built_in(name);
}
