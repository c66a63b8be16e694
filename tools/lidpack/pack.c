#include "tools/lab/requests.h"
#include "tools/lidpack/job.h"

#include <sys/stat.h>
#include <unistd.h>

static const Help help = {
    .usage = "lidpack pack INPUT... -o OUT.lid",
    .about = "Packs lab files, or folders of them, into one container.",
    .examples = {"lidpack pack matrix -o lamp.lid", "lidpack pack matrix --compact -o small.lid"},
    .most_used = "output compact name modes distance",
};

static void report(const lid_lab_lamp *lamp, const char *path)
{
    struct stat written;
    if (isatty(STDERR_FILENO) && stat(path, &written) == 0) {
        size_t sources = lid_lab_source_count(lamp);
        size_t modes = lid_lab_mode_count(lamp);
        console_say("packed %zu source%s and %zu mode%s into %s (%.2f MB)", sources,
                    sources == 1 ? "" : "s", modes, modes == 1 ? "" : "s", path,
                    (double)written.st_size / 1e6);
    }
}

static bool pack(Job *job, const char *output, lid_error *error)
{
    lid_lab_lamp *lamp =
        lid_lab_open_many((const char *const *)job->line.operands, job->line.operand_count,
                          lab_options(&job->lamp.read_words), &console_listener, error);
    bool ok = lamp && lid_lab_pack(lamp, output, lab_options(&job->words), error);
    if (ok) {
        report(lamp, output);
    }
    lid_lab_close(lamp);
    return ok;
}

ExitStatus command_pack(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 1, SIZE_MAX, .alias = {"geometry", "csv-geometry"}}};
    PackRequest request = {0};
    const char *output = NULL;
    const Option own[] = {
        {"output", "OUT.lid", OPTION_TEXT, &output, "the file to write"},
    };
    COMMAND_LINE_ADD(&job.line, "Options", own);
    add_pack_options(&job.line.set, &request);
    command_line_pass_on(&job.line, &job.words);
    command_line_add_reading(&job.line, &job.lamp);

    bool ok = command_line_parse(&job.line, argc, argv, error) &&
              (output || lid_fail(error, NULL, 0, "name the output with -o OUT.lid")) &&
              pack_request_check(&request, output, error) && pack(&job, output, error);
    job_free(&job);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
