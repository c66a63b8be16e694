#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack report LAMP [RIGHT] --rules NAME[:MODE]... -o OUT.{pdf,xlsx,csv}",
    .about = "Writes one document for a customer: the verdicts, each mode by its rule sets,\n"
             "the plots, the ratings, and what was done to the data. Exits with 1 unless all\n"
             "pass. This is an engineering aid, and no type approval. See lidpack-report(1).",
    .examples = {"lidpack report lamp.lid --rules r112-b-low --rules r112-b-high -o b12.pdf"},
    .most_used = "rules rate title logo output auto-aim right-sheet json",
};

ExitStatus command_report(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 2, .alias = {"report", "output"}}, .takes_pair = true};
    job_add_option(&job, "output", "FILE", "the document: PDF, xlsx or CSV");
    job_add_json_option(&job);
    job_add_group(&job, "dossier");
    if (!job_parse(&job, argc, argv, error)) {
        return job_end(&job, false);
    }
    const char *output = job_value(&job, "output");
    if (!job_check_output(output, OUTPUT_TABLE_OR_PDF, error) || !job_open_lamps(&job, error)) {
        return job_end(&job, false);
    }
    if (job_has(&job, "logo") && (!output || lid_lab_path_is_table(output))) {
        console_say("warning: --logo has no effect: it is only for -o OUT.pdf");
    }
    lid_lab_report *report =
        lid_lab_dossier(job.lamps[0], job.lamps[1], job_words(&job, "dossier beam"), error);
    return job_finish(&job, job_save(&job, report, output, error));
}
