/* What the commands share: lamps as operands, their beams, and a report to print. */
#ifndef LID_JOB_H
#define LID_JOB_H

#include "lid_plot.h"
#include "tools/common/arguments.h"
#include "tools/lidpack/commands.h"

#define OWN "own" /* the group of the options that lidpack heeds itself */
#define BEAM_NAMING_OPTIONS "mode source weights"

typedef struct Job {
    Arguments arguments;
    bool takes_pair;     /* LAMP [RIGHT], and so --mirror-right and --right-sheet */
    bool compares_beams; /* --mode, --source and --weights may then be repeated */

    lid_lab_lamp *lamps[LID_PLOT_MOST_BEAMS];
    size_t lamp_count;
    lid_lab_beam *beams[LID_PLOT_MOST_BEAMS]; /* NULL after the last */
} Job;

/* Adds an option of lidpack's own. `value` is NULL for a flag. */
void job_add_option(Job *job, const char *name, const char *value, const char *help);
void job_add_json_option(Job *job);
void job_add_group(Job *job, const char *group); /* of liblid-lab's options */

/* Adds the options for choosing beams and reading lamps, and parses the arguments. */
bool job_parse(Job *job, int argc, char **argv, lid_error *error);

const char *job_value(const Job *job, const char *name); /* NULL if it was not given */
bool job_has(const Job *job, const char *names);
lid_lab_options job_words(Job *job, const char *groups);

bool job_open_lamps(Job *job, lid_error *error);
bool job_open(Job *job, lid_error *error); /* one or two lamps, and a beam of each */

/* Any number of lamps, each in every beam that is named. Gives the number of beams, or 0. */
size_t job_open_many(Job *job, lid_error *error);

/* Moves the options that choose among a rule set's limits into the group "rules". */
void job_group_rule_options(Job *job);

/* Makes a lamp that is aimed as it is opened get its cut-off where --rules wants it. It reads the
 * group "rules". */
bool job_aim_by_rules(Job *job, lid_error *error);

/* What a command can write with -o or --report. */
typedef enum OutputKinds {
    OUTPUT_TABLE,
    OUTPUT_TABLE_OR_PDF,
    OUTPUT_TABLE_OR_PICTURE /* PNG, SVG or PDF */
} OutputKinds;

/* Refuses a wrong ending, or a table that could not be written, before the lamps are read. `path`
 * may be NULL. */
bool job_check_output(const char *path, OutputKinds kinds, lid_error *error);

/* Writes the report's tables to .csv or .xlsx, and its picture to any other path. `report` or
 * `path` may be NULL. On failure it frees the report, and gives NULL. */
lid_lab_report *job_save(Job *job, lid_lab_report *report, const char *path, lid_error *error);

/* For a command whose only output is a table: its option -o, the check of that before the lamps
 * are read, and job_save with job_finish. */
void job_add_table_option(Job *job);
bool job_check_table(const Job *job, lid_error *error);
ExitStatus job_finish_table(Job *job, lid_lab_report *report, lid_error *error);

/* Both free the job, and give the exit status. The second prints and frees the report, for which
 * NULL is a failure. */
ExitStatus job_end(Job *job, bool ok);
ExitStatus job_finish(Job *job, lid_lab_report *report);

#endif
