#include "tools/lab/report.h"
#include "tools/lab/requests.h"
#include "tools/lidpack/job.h"
#include "tools/plot/ratings/rating_report.h"

static const Help help = {
    .usage = "lidpack rate LAMP [RIGHT] --by " RATING_NAMES,
    .about = "Rates how well a pair of lamps lights the road, with its modes low and "
             "high.\n" RATING_DISCLAIMER " See lidpack-rate(1).",
    .examples = {"lidpack rate lamp.lid --by iihs --report iihs.pdf",
                 "lidpack rate low_beam.csv --by hspr --as low"},
    .most_used = "by report low high as mount json",
};

ExitStatus command_rate(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 1, 2, .alias = {"output", "report"}}, .takes_pair = true};
    const char *scheme = NULL;
    const char *pdf_path = NULL;
    const Option own[] = {
        {"by", RATING_NAMES, OPTION_TEXT, &scheme, "the rating scheme"},
        {"report", "OUT.pdf", OPTION_TEXT, &pdf_path,
         "write the tables, and the zones on the road"},
    };
    RateRequest request = {0};
    COMMAND_LINE_ADD(&job.line, "Options", own);
    job_add_json_option(&job);
    add_rate_options(&job.line.set, &request);
    command_line_pass_on(&job.line, &job.words);

    bool ok = job_parse(&job, argc, argv, error) &&
              (scheme || lid_fail(error, NULL, 0, "name the scheme with --by " RATING_NAMES)) &&
              job_open(&job, error);
    lid_lab_report *report =
        ok ? lid_lab_rate(job.beams[0], job.beams[1], scheme, lab_options(&job.words), error)
           : NULL;
    if (report && pdf_path &&
        !(job_protect_inputs(&job, pdf_path, error) &&
          rating_report_write(pdf_path, report->rating, error))) {
        lid_lab_report_free(report);
        report = NULL;
    }
    return job_finish(&job, report);
}
