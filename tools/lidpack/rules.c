#include "tools/lidpack/job.h"

#include <stdio.h>
#include <string.h>

static const Help help = {
    .usage = "lidpack rules [NAME]",
    .about = "Lists the built-in rule sets, or prints one as a start for your own.",
    .examples = {"lidpack rules r112-b-low > own.rules"},
};

static bool list_rule_sets(lid_error *error)
{
    const char *name = NULL;
    size_t width = 0;
    for (size_t i = 0; (name = lid_lab_rule_set_name(i)); i++) {
        width = strlen(name) > width ? strlen(name) : width;
    }
    for (size_t i = 0; (name = lid_lab_rule_set_name(i)); i++) {
        lid_lab_report *about = lid_lab_rule_set_info(name, NULL, error);
        if (!about) {
            return false;
        }
        printf("%-*s  %s", (int)width, name, lid_lab_report_text(about));
        lid_lab_report_free(about);
    }
    return true;
}

static bool print_rule_set(const char *name, lid_error *error)
{
    const char *text = lid_lab_rule_set_text(name);
    if (!text) {
        return console_fail(error, "no rule set \"%.60s\"; `lidpack rules` lists them", name);
    }
    fputs(text, stdout);
    return true;
}

ExitStatus command_rules(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 0, 1}};
    bool ok = arguments_parse(&job.arguments, argc, argv, error) &&
              (job.arguments.operand_count > 0 ? print_rule_set(job.arguments.operands[0], error)
                                               : list_rule_sets(error));
    return job_end(&job, ok);
}
