/* The inside of a lid_lab_report, for the functions that make one and for the plots. */
#ifndef LID_REPORT_H
#define LID_REPORT_H

#include "formats/base/buffer.h"
#include "formats/base/json.h"
#include "formats/lamp/histories.h"
#include "formats/results/result_table.h"
#include "tools/lab/drive/trip/trip.h"
#include "tools/lab/lid_lab.h"
#include "tools/lab/ratings/rating.h"
#include "tools/lab/studies/batch/batch_result.h"
#include "tools/lab/studies/comparison/comparison.h"
#include "tools/lab/studies/dossier/dossier.h"
#include "tools/lab/studies/vary/variation.h"

typedef struct lid_lab_report {
    bool passed;
    json_t *json;
    char *json_text;
    Buffer text;
    /* What lid_lab_report_save writes. Add to them after report_create. */
    ResultTables tables;
    LIST_OF(FileId) inputs; /* see report_protect_inputs */

    Findings *findings;     /* of a check, or NULL; they point into its beams */
    Rating *rating;         /* likewise */
    BatchResult *batch;     /* of a batch, or NULL */
    Variation *variation;   /* of vary, or NULL; it points into its beam */
    Dossier *dossier;       /* of `lidpack report`, or NULL */
    Comparison *comparison; /* likewise, of compare */
    LabBeam *compared[2];   /* of a diff, or NULL */

    /* Of a drive, for its plot. Any other report has a NULL trip. */
    Trip *trip;
    Title title;
    Histories histories;
} Report;

/* Takes `json` and `text`, whatever it returns. Either may have run out of memory. */
Report *report_create(bool passed, json_t *json, Buffer text, lid_error *error);

/* Keeps lid_lab_report_save from replacing the files that were read for the lamp so far. The lamp
 * may then be closed. If memory runs out, saving fails. */
void report_protect_inputs(Report *report, const Lamp *lamp);
void report_protect_beams(Report *report, const LabBeam *first, const LabBeam *second_or_null);
void report_protect_file(Report *report, const char *path);

#endif
