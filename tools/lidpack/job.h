/* What most commands share: one or two lamps as operands, a beam of each, and a report to print. */
#ifndef LID_JOB_H
#define LID_JOB_H

#include "formats/drive/dimming_read.h"
#include "tools/lidpack/commands.h"
#include "tools/plot/plots.h"

enum {
    MOST_JOB_LAMPS = MOST_PLOT_BEAMS
};

typedef struct Job {
    CommandLine line;
    LampOptions lamp;
    LabWords words; /* the command's own options, for the library */
    bool json;
    bool takes_pair; /* LAMP [RIGHT], and so --mirror-right */

    bool compares_beams; /* --mode, --source and --weights may then be repeated */
    TextList
        repeated[MAX_OPTIONS]; /* where they are parsed to; lamp.beam_words has them in order */
    lid_lab_lamp *lamps[MOST_JOB_LAMPS]; /* one for each operand, and then NULL */
    lid_lab_beam *beams[2];              /* the second is NULL for one operand */
} Job;

void job_add_json_option(Job *job);

/* Adds the options for choosing beams and reading lamps, and parses the arguments. */
bool job_parse(Job *job, int argc, char **argv, lid_error *error);

size_t job_named_beam_count(const Job *job); /* how often --mode, --source or --weights was given */
const char *job_named_beam(const Job *job, size_t number); /* such as "mode=low", or NULL */

bool job_open_lamps(Job *job, lid_error *error);

/* Opens one or two operands, and chooses their beams. */
bool job_open(Job *job, lid_error *error);

/* Fails if writing to `path` would replace a file that the job has read. */
bool job_protect_inputs(const Job *job, const char *path, lid_error *error);

bool job_write_plot(const Job *job, PlotFunction draw, const Plot *plot, const char *path,
                    lid_error *error);

void job_free(Job *job);

/* Prints and frees the report, frees the job, and gives the exit status. NULL is a failure. */
ExitStatus job_finish(Job *job, lid_lab_report *report);

#endif
