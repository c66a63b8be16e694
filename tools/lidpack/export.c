#include "tools/lab/export/export_request.h"
#include "tools/lidpack/job.h"

static const Help help = {
    .usage = "lidpack export LAMP [RIGHT] -o OUT.{ies,ldt,csv,h5,ktx2,exr,png,lid,fmu}",
    .about = "Writes a beam, or the whole lamp, for other programs. Only an FMU takes RIGHT.\n"
             "See lidpack-export(1).",
    .examples = {"lidpack export lamp.lid --mode low -o low.ies",
                 "lidpack export lamp.lid --each mode --format csv -o tables",
                 "lidpack export lamp.lid --for unreal -o for-unreal"},
    .most_used = "output mode for each format",
};

ExitStatus command_export(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 1, 2, .alias = {"output-geometry", "geometry"}}, .takes_pair = true};
    ExportRequest request = {0};
    const Option own[] = {
        {"output", "FILE|FOLDER", OPTION_TEXT, &request.output,
         "a file, whose ending sets the format; a folder with --for or --each"},
    };
    COMMAND_LINE_ADD(&job.line, "Options", own);
    job_add_json_option(&job);
    add_export_options(&job.line.set, &request);
    command_line_pass_on(&job.line, &job.words);

    bool ok = job_parse(&job, argc, argv, error) &&
              (request.output || lid_fail(error, NULL, 0, "name the output with -o")) &&
              export_request_check(&request, &job.line.set, error) && job_open(&job, error);
    return job_finish(&job, ok ? lid_lab_export_pair(job.beams[0], job.beams[1], request.output,
                                                     lab_options(&job.words), error)
                               : NULL);
}
