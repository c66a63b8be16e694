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

static bool pack(Job *job, lid_error *error)
{
    const char *output = job_value(job, "output");
    lid_lab_options options = job_words(job, "pack");
    if (!output) {
        return console_fail(error, "name the output with -o OUT.lid");
    }
    if (!lid_lab_pack_check(output, options, error)) {
        return false;
    }
    lid_lab_lamp *lamp = lid_lab_open_many(
        (const char *const *)job->arguments.operands, job->arguments.operand_count,
        job_words(job, "reading corrections"), &console_listener, error);
    bool ok = lamp && lid_lab_pack(lamp, output, options, error);
    if (ok) {
        report(lamp, output);
    }
    lid_lab_close(lamp);
    return ok;
}

ExitStatus command_pack(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, SIZE_MAX, .alias = {"geometry", "csv-geometry"}}};
    job_add_option(&job, "output", "OUT.lid", "the file to write");
    job_add_group(&job, "pack");
    job_add_group(&job, "reading");
    job_add_group(&job, "corrections");
    return job_end(&job, arguments_parse(&job.arguments, argc, argv, error) && pack(&job, error));
}
