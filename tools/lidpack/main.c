#include "tools/common/help.h"
#include "tools/lidpack/commands.h"

#include <stdio.h>
#include <string.h>

typedef struct Command {
    const char *name;
    const char *summary;
    ExitStatus (*run)(int argc, char **argv, lid_error *error);
    const char *heading; /* of the group that it starts in the help */
} Command;

static const Command commands[] = {
    {"pack", "turn lab files into one .lid file", command_pack, "Convert and package"},
    {"verify", "prove that a .lid file is whole, and true to its measurements", command_verify},
    {"export", "write IES, LDT or CSV, a web page, an FMU, or a game engine's files",
     command_export},

    {"info", "describe a lamp: sources, modes, peak and flux", command_info, "Inspect"},
    {"plot", "draw isocandela, isolux and cut plots", command_plot},
    {"probe", "print the candela in some directions", command_probe},
    {"diff", "tell whether two beams are the same, and where not", command_diff},
    {"compare", "put designs side by side, and mark the better one", command_compare},

    {"check", "judge a beam by a regulation", command_check, "Inspect by a regulation"},
    {"rules", "list or print the built-in rule sets", command_rules},
    {"report", "write one document for a customer, with all verdicts", command_report},

    {"reach", "tell how far the light reaches, and when a pedestrian is seen", command_reach,
     "Simulate the road (lidview draws it)"},
    {"rate", "rate a lamp by the HSPR, the IIHS or FMVSS 108's track test", command_rate},
    {"drive", "drive with no picture, and judge the glare", command_drive},

    {"batch", "judge many samples: the pass rate, and each test's Cpk", command_batch,
     "Prepare for production"},
    {"vary", "tell what share of lamps passes, with tolerances or a dead source", command_vary},
    {"solve", "find weights that pass a regulation, or match a beam or a picture", command_solve},
};

constexpr size_t COMMAND_COUNT = sizeof commands / sizeof *commands;

static void print_help(FILE *to)
{
    fputs("Usage: lidpack COMMAND [OPTION...]\n\n"
          "Converts, inspects and packages measured headlamps. A LAMP is a .lid file, a lab\n"
          "file (CSV, Excel, IES, LDT, TM-33, GLDF or HDF5), or a folder of lab files.\n\n"
          "Examples:\n"
          "    lidpack pack matrix -o lamp.lid\n"
          "    lidpack plot lamp.lid -o beam.png\n"
          "    lidpack check lamp.lid --rules r112-b-low\n"
          "    lidpack export lamp.lid --for web -o lamp.html\n",
          to);
    for (const Command *command = commands; command < commands + COMMAND_COUNT; command++) {
        if (command->heading) {
            fprintf(to, "\n%s:\n", command->heading);
        }
        fprintf(to, "  %-8s %s\n", command->name, command->summary);
    }
    fputs("\n`lidpack COMMAND --help` lists a command's options. See also lidpack(1).\n", to);
}

static ExitStatus run(int argc, char **argv, lid_error *error)
{
    if (is_listed(argv[0], "--help --help-all -h help")) {
        print_help(stdout);
        return EXIT_DONE;
    }
    if (strcmp(argv[0], "--version") == 0) {
        printf("lidpack %s\n", lid_lab_version());
        return EXIT_DONE;
    }
    char names[256] = "";
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(argv[0], commands[i].name) == 0) {
            return commands[i].run(argc, argv, error);
        }
        size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", i > 0 ? ", " : "", commands[i].name);
    }
    console_fail(error, "unknown command \"%.60s\"; the commands are %s", argv[0], names);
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
