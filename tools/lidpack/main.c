#include "tools/lidpack/commands.h"

typedef struct Command {
    const char *name;
    const char *summary;
    ExitStatus (*run)(int argc, char **argv, lid_error *error);
} Command;

static const Command commands[] = {
    {"pack", "turn lab files into one .lid file", command_pack},
    {"info", "describe a lamp: sources, modes, peak and flux", command_info},
    {"probe", "print the candela in some directions", command_probe},
    {"verify", "prove a .lid file's checksums and cookies", command_verify},
    {"export", "write IES, LDT, CSV, HDF5, KTX2, EXR, PNG or an FMU for other programs",
     command_export},
    {"plot", "draw isocandela, isolux and cut plots", command_plot},
    {"check", "judge a beam by a regulation", command_check},
    {"rules", "list or print the built-in rule sets", command_rules},
    {"reach", "how far and wide 1, 3 and 5 lx reach, and the glare", command_reach},
    {"rate", "rate a lamp by the HSPR, the IIHS or FMVSS 108's track test", command_rate},
    {"drive", "drive with no picture, and judge the glare", command_drive},
    {"diff", "compare two lamps", command_diff},
    {"solve", "find the weights that come closest to a beam or a picture", command_solve},
};

static void print_help(FILE *to)
{
    fputs("Usage: lidpack COMMAND [OPTION...]\n\n"
          "Packs, inspects and exports measured headlamps. A LAMP is a .lid file, a CSV, IES,\n"
          "LDT or HDF5 file, or a folder of them.\n\nCommands:\n",
          to);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        fprintf(to, "  %-8s %s\n", commands[i].name, commands[i].summary);
    }
    fputs("\n`lidpack COMMAND --help` lists a command's options. See also lidpack(1).\n", to);
}

static ExitStatus run(int argc, char **argv, lid_error *error)
{
    if (span_is_one_of(span_of(argv[0]), "--help -h help")) {
        print_help(stdout);
        return EXIT_DONE;
    }
    if (strcmp(argv[0], "--version") == 0) {
        printf("lidpack %s\n", lid_version());
        return EXIT_DONE;
    }
    Buffer names = {0};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(argv[0], commands[i].name) == 0) {
            buffer_free(&names);
            return commands[i].run(argc, argv, error);
        }
        buffer_printf(&names, "%s%s", i > 0 ? ", " : "", commands[i].name);
    }
    lid_error_set(error, LID_ERROR_INPUT, NULL, 0, "unknown command \"%.60s\"; the commands are %s",
                  argv[0], buffer_text(&names));
    buffer_free(&names);
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    console_start("lidpack");
    if (argc < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    lid_error error = {0};
    return console_finish(run(argc - 1, argv + 1, &error), &error);
}
