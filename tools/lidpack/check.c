#include "tools/lab/report.h"
#include "tools/lab/requests.h"
#include "tools/lidpack/job.h"
#include "tools/plot/check_report.h"

static const Help help = {
    .usage = "lidpack check LAMP [RIGHT] --rules NAME|FILE",
    .about = "Judges a lamp by a regulation, or a pair as its rule set says: each lamp, or\n"
             "half their sum. Exits with 1 unless every test passes.\n" CHECK_DISCLAIMER,
    .examples = {"lidpack check lamp.lid --mode low --rules r112-b-low --report r112.pdf"},
    .most_used = "rules mode report auto-aim left-hand json",
};

static bool write_pdf(const Job *job, const lid_lab_report *report, Pair mount, const char *path,
                      lid_error *error)
{
    LampPair pair;
    return job_protect_inputs(job, path, error) &&
           beams_mount(job->beams[0], job->beams[1], mount, &pair, error) &&
           check_report_write(path, report->findings, &pair, error);
}

ExitStatus command_check(int argc, char **argv, lid_error *error)
{
    Job job = {
        .line = {help, 1, 2, .alias = {"output", "report"}},
        .takes_pair = true,
    };
    CheckRequest request = {0};
    const char *pdf_path = NULL;
    Pair mount;
    const Option own[] = {
        {"report", "OUT.pdf", OPTION_TEXT, &pdf_path, "write the table and the plots"},
        mount_option(&mount),
    };
    add_check_options(&job.line.set, &request);
    command_line_pass_on(&job.line, &job.words);
    COMMAND_LINE_ADD(&job.line, NULL, own);
    job_add_json_option(&job);

    bool ok = job_parse(&job, argc, argv, error);
    OptionScope scope = {"mount", pdf_path != NULL, "the road plot of --report"};
    ok = ok && options_check_scopes(&job.line.set, &scope, 1, error) && job_open(&job, error);
    lid_lab_report *report = ok ? lid_lab_check(job.beams[0], job.beams[1], request.rules.name,
                                                lab_options(&job.words), error)
                                : NULL;
    if (report) {
        const Findings *findings = report->findings;
        command_line_warn_of_idle_limits(&job.line, findings->rules);
        command_line_warn_of_idle_mirroring(&job.line, findings->rules);
    }
    if (report && pdf_path && !write_pdf(&job, report, mount, pdf_path, error)) {
        lid_lab_report_free(report);
        report = NULL;
    }
    return job_finish(&job, report);
}
