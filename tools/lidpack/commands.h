/* The subcommands. Each is one file, and one row in main.c. They turn arguments into calls of
 * liblid-lab, and print its reports. */
#ifndef LID_COMMANDS_H
#define LID_COMMANDS_H

#include "tools/common/console.h"

ExitStatus command_pack(int argc, char **argv, lid_error *error);
ExitStatus command_info(int argc, char **argv, lid_error *error);
ExitStatus command_probe(int argc, char **argv, lid_error *error);
ExitStatus command_verify(int argc, char **argv, lid_error *error);
ExitStatus command_export(int argc, char **argv, lid_error *error);
ExitStatus command_solve(int argc, char **argv, lid_error *error);
ExitStatus command_plot(int argc, char **argv, lid_error *error);
ExitStatus command_batch(int argc, char **argv, lid_error *error);
ExitStatus command_check(int argc, char **argv, lid_error *error);
ExitStatus command_vary(int argc, char **argv, lid_error *error);
ExitStatus command_report(int argc, char **argv, lid_error *error);
ExitStatus command_rules(int argc, char **argv, lid_error *error);
ExitStatus command_reach(int argc, char **argv, lid_error *error);
ExitStatus command_rate(int argc, char **argv, lid_error *error);
ExitStatus command_drive(int argc, char **argv, lid_error *error);
ExitStatus command_compare(int argc, char **argv, lid_error *error);
ExitStatus command_diff(int argc, char **argv, lid_error *error);

#endif
