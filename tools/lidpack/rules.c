#include "formats/rules/rules_read.h"
#include "tools/lidpack/commands.h"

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
        RuleSet rules;
        if (!rules_read(&rules, name, error)) {
            return false;
        }
        printf("%-*s  %s\n", (int)width, name, rules.title);
    }
    return true;
}

static bool print_rule_set(const char *name, lid_error *error)
{
    const char *text = lid_lab_rule_set_text(name);
    if (!text) {
        return lid_fail(error, NULL, 0, "no rule set \"%.60s\"; `lidpack rules` lists them", name);
    }
    fputs(text, stdout);
    return true;
}

ExitStatus command_rules(int argc, char **argv, lid_error *error)
{
    CommandLine line = {help, 0, 1};
    bool ok =
        command_line_parse(&line, argc, argv, error) &&
        (line.operand_count > 0 ? print_rule_set(line.operands[0], error) : list_rule_sets(error));
    return ok ? EXIT_DONE : EXIT_BAD_INPUT;
}
