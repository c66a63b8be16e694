#include "formats/lab/export/export_request.h"
#include "tools/lidpack/job.h"

ExitStatus command_export(int argc, char **argv, lid_error *error)
{
    Job job = {
        .line = {"lidpack export LAMP [RIGHT] -o OUT.{ies,ldt,csv,h5,ktx2,exr,png,lid,fmu}",
                 "Writes a beam, or the whole lamp, for other programs. Only an FMU takes RIGHT.\n"
                 "See lidpack-export(1).",
                 1, 2},
        .takes_pair = true};
    ExportRequest request = {0};
    const Option own[] = {
        {"output", "FILE|FOLDER", OPTION_TEXT, &request.output,
         "a folder with --for, or --each and --format"},
    };
    COMMAND_LINE_ADD(&job.line, "Options", own);
    add_export_options(&job.line.set, &request);
    command_line_pass_on(&job.line, &job.words);
    job_add_json_option(&job);

    bool ok = job_parse(&job, argc, argv, error) &&
              (request.output || lid_fail(error, NULL, 0, "name the output with -o")) &&
              export_request_check(&request, &job.line.set, error) && job_open(&job, error);
    return job_finish(&job, ok ? lid_lab_export_pair(job.beams[0], job.beams[1], request.output,
                                                     lab_options(&job.words), error)
                               : NULL);
}
