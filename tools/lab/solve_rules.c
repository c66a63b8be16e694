#include "formats/base/c_locale.h"
#include "tools/lab/report.h"
#include "tools/lab/requests.h"
#include "tools/lab/solve/repair/repair_report.h"

void add_repair_options(OptionSet *set, RepairRequest *request)
{
    add_check_options(set, &request->check);
    const Option rows[] = {
        {"margin", "SHARE", OPTION_NUMBER, &request->margin,
         "to keep from every limit, such as 0.1 (0)", 0, 0.9},
    };
    OPTIONS_ADD(set, NULL, rows);
}

static Report *repair_and_prove(const RepairJob *job, const CheckRequest *request, Repair *repair,
                                lid_error *error)
{
    if (!repair_run(job, repair, error)) {
        return NULL;
    }
    if (repair->beam->kind != job->start->kind) {
        rules_warn_of_mode(job->rules, job->start); /* the proof sees no mode any more */
    }
    Findings *proof = check_request_run(request, job->rules, repair->beam, NULL, error);
    RepairReport told = {0};
    bool ok = proof && repair_report(&told, job, repair, proof, error);
    findings_free(proof);
    Report *report = ok ? report_create(told.is_solved, told.json, told.text, error) : NULL;
    if (!report) {
        result_tables_free(&told.tables);
        return NULL;
    }
    report->tables = told.tables;
    report_protect_beams(report, job->start, NULL);
    return report;
}

Report *lid_lab_solve_rules(LabBeam *start, const char *rules, lid_lab_options options,
                            LabBeam **solved, lid_error *error)
{
    USE_C_LOCALE;
    OptionSet set = {0};
    RepairRequest request = {.check.rules.name = rules};
    add_repair_options(&set, &request);
    RuleSet rule_set;
    Repair repair = {0};
    Report *report = NULL;
    if (options_parse(&set, options, error) &&
        check_request_read_rules(&request.check, false, &rule_set, error)) {
        rules_warn_of_idle_options(&rule_set, &set, start->lamp);
        RepairJob job = {start, &rule_set, request.check.auto_aim, request.margin};
        report = repair_and_prove(&job, &request.check, &repair, error);
    }
    options_free(&set);
    if (!report) {
        beam_destroy(repair.beam);
    }
    *solved = report ? repair.beam : NULL;
    return report;
}
