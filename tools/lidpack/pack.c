#include "formats/lamp/container/lid_read.h"
#include "formats/lamp/container/lid_write.h"
#include "photometry/cookies/cookie_fit.h"
#include "tools/lidpack/commands.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct PackRequest {
    LampOptions lamp;
    PackOptions pack;
    const char *output, *name, *tolerance;
    TextList meta;
} PackRequest;

static bool check_request(PackRequest *request, const CommandLine *line, lid_error *error)
{
    if (!request->output) {
        return lid_fail(error, NULL, 0, "name the output with -o OUT.lid");
    }
    for (size_t i = 0; i < request->meta.count; i++) {
        const char *pair = request->meta.items[i];
        if (pair[0] == '=' || !strchr(pair, '=')) {
            return lid_fail(error, NULL, 0, "--meta takes KEY=VALUE, not \"%.60s\"", pair);
        }
    }
    /* "pack -o a.csv b.csv", from a pattern with the output forgotten, must not cost a.csv. */
    struct stat old;
    if (stat(request->output, &old) == 0 && S_ISREG(old.st_mode) && old.st_size > 0 &&
        !span_is(path_ending(request->output), "lid") && !lid_file_is_container(request->output)) {
        return lid_fail(error, request->output, 0,
                        "this is no container, and may be a lab file or an input; usage: %s",
                        line->usage);
    }
    request->pack.tolerance = default_tolerance();
    return parse_tolerance(request->tolerance, &request->pack.tolerance, error);
}

static void report(const Lamp *lamp, const char *path)
{
    struct stat written;
    if (isatty(STDERR_FILENO) && stat(path, &written) == 0) {
        console_say("packed %zu sources and %zu modes into %s (%.2f MB)", lamp->sources.count,
                    lamp->modes.count, path, (double)written.st_size / 1e6);
    }
}

static bool pack(PackRequest *request, const CommandLine *line, lid_error *error)
{
    ReadOptions read = read_options_of(&request->lamp);
    request->pack.workers = read.workers;
    Lamp lamp = {0};
    bool ok =
        lamp_load(&lamp, (const char *const *)line->operands, line->operand_count, &read, error);
    console_warnings(&lamp);
    for (size_t i = 0; i < request->meta.count; i++) {
        Span value = span_of(request->meta.items[i]);
        Span key = span_take_until(&value, '=');
        lamp_add_note(&lamp, -1, key, value);
    }
    ok = ok && (!request->name || lamp_set_name(&lamp, span_of(request->name), error)) &&
         lamp_protect_inputs(&lamp, request->output, error) &&
         lid_write(&lamp, &request->pack, request->output, error);
    console_warnings(&lamp);
    if (ok) {
        report(&lamp, request->output);
    }
    lamp_free(&lamp);
    return ok;
}

ExitStatus command_pack(int argc, char **argv, lid_error *error)
{
    PackRequest request = {0};
    CommandLine line = {"lidpack pack INPUT... -o OUT.lid",
                        "Packs lab files, or folders of them, into one container.", 1, SIZE_MAX};
    const Option options[] = {
        {"output", "OUT.lid", OPTION_TEXT, &request.output, "the file to write"},
        {"compact", NULL, OPTION_FLAG, &request.pack.compact, "leave the exact measurements out"},
        {"tolerance", "PERCENT[,CD]", OPTION_TEXT, &request.tolerance,
         "of a cookie (1,0.1), and 20 times CD for a beam; 0 is exact"},
        {"name", "TEXT", OPTION_TEXT, &request.name, "the lamp's name (the input's)"},
        {"meta", "KEY=VALUE", OPTION_TEXTS, &request.meta, "add metadata; repeatable"},
        {"geometry", "a|b", OPTION_CHOICE, &request.lamp.read.csv.geometry, "as --csv-geometry"},
    };
    COMMAND_LINE_ADD(&line, "Options", options);
    add_read_options(&line, &request.lamp);
    bool ok = command_line_parse(&line, argc, argv, error) &&
              check_request(&request, &line, error) && pack(&request, &line, error);
    command_line_free(&line);
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
