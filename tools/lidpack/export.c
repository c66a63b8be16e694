#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack export LAMP [RIGHT] -o OUT.{ies,ldt,csv,h5,ktx2,exr,png,lid,fmu}",
    .about = "Writes a beam, or the whole lamp, for other programs. An FMU and --for web\n"
             "take RIGHT too. See lidpack-export(1).",
    .examples = {"lidpack export lamp.lid --mode low -o low.ies",
                 "lidpack export lamp.lid --each mode --format csv -o tables",
                 "lidpack export lamp.lid --for unreal -o for-unreal"},
    .most_used = "output mode for each format",
};

static lid_lab_report *export(Job *job, lid_error *error)
{
    if (!job_has(job, "rules")) {
        arguments_regroup(&job->arguments, "auto-aim", "corrections");
    }
    const char *output = job_value(job, "output");
    lid_lab_options options = job_words(job, "export");
    bool ok = (output || console_fail(error, "name the output with -o")) &&
              lid_lab_export_check(output, options, error) && job_open(job, error);
    return ok ? lid_lab_export_pair(job->beams[0], job->beams[1], output, options, error) : NULL;
}

ExitStatus command_export(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 2, .alias = {"output-geometry", "geometry"}},
               .takes_pair = true};
    job_add_option(&job, "output", "FILE|FOLDER",
                   "a file, whose ending sets the format; a folder with --for or --each");
    job_add_json_option(&job);
    job_add_group(&job, "export");
    return job_finish(&job, job_parse(&job, argc, argv, error) ? export(&job, error) : NULL);
}
