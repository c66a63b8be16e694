#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack compare LAMP OTHER... [--rules NAME|FILE] [-o OUT]",
    .about = "Puts designs side by side: flux, reach, glare, detection, ratings and margins,\n"
             "with the best of each marked. With --rules it exits with 1 unless all pass.",
    .examples = {"lidpack compare lamp.lid low_beam.csv -o compared.pdf"},
    .most_used = "rules mode as output mount auto-aim json",
};

ExitStatus command_compare(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, LID_PLOT_MOST_BEAMS}, .compares_beams = true};
    job_add_option(&job, "output", "OUT", "write .pdf, .png, .svg, .xlsx or .csv");
    job_add_json_option(&job);
    job_add_group(&job, "compare");
    if (!job_parse(&job, argc, argv, error) ||
        !job_check_output(job_value(&job, "output"), OUTPUT_TABLE_OR_PICTURE, error)) {
        return job_end(&job, false);
    }
    job_group_rule_options(&job);
    size_t count = job_aim_by_rules(&job, error) ? job_open_many(&job, error) : 0;
    lid_lab_report *report =
        count > 0 ? lid_lab_compare(job.beams, count, job_words(&job, "compare rules"), error)
                  : NULL;
    return job_finish(&job, job_save(&job, report, job_value(&job, "output"), error));
}
