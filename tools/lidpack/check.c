#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack check LAMP [RIGHT] --rules NAME|FILE",
    .about = "Judges a lamp by a regulation, or a pair as its rule set says: each lamp, or\n"
             "half their sum. Exits with 1 unless every test passes.\n"
             "This is an engineering aid, and no type approval.",
    .examples = {"lidpack check lamp.lid --mode low --rules r112-b-low --report r112.pdf"},
    .most_used = "rules mode report auto-aim left-hand json",
};

static bool has_plots(const Job *job)
{
    return job_has(job, "report") && !lid_lab_path_is_table(job_value(job, "report"));
}

ExitStatus command_check(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 2, .alias = {"output", "report"}}, .takes_pair = true};
    job_add_group(&job, "check");
    job_add_option(&job, "report", "FILE", "the table and the plots as PDF; or CSV or XLSX");
    arguments_add_group(&job.arguments, lid_plot_option_at, "report");
    job_add_json_option(&job);
    if (!job_parse(&job, argc, argv, error) ||
        !job_check_output(job_value(&job, "report"), OUTPUT_TABLE_OR_PDF, error) ||
        !(has_plots(&job) ||
          arguments_refuse(&job.arguments, "mount", "the road plot of --report", error)) ||
        !job_open(&job, error)) {
        return job_end(&job, false);
    }
    lid_lab_report *report = lid_lab_check(job.beams[0], job.beams[1], job_value(&job, "rules"),
                                           job_words(&job, "check"), error);
    return job_finish(&job, job_save(&job, report, job_value(&job, "report"), error));
}
