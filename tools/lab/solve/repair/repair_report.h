/* What a repair did, as text, JSON and tables. */
#ifndef LID_REPAIR_REPORT_H
#define LID_REPAIR_REPORT_H

#include "formats/results/result_table.h"
#include "tools/lab/check/findings.h"
#include "tools/lab/solve/repair/repair.h"

/* The caller frees all three, and each may have run out of memory. */
typedef struct RepairReport {
    bool is_solved; /* the beam passes, with the margin */
    json_t *json;
    Buffer text;
    ResultTables tables;
} RepairReport;

/* `proof` is the check of repair->beam. If that beam does not have the margin, it gets a caution
 * for its table of weights. */
bool repair_report(RepairReport *report, const RepairJob *job, const Repair *repair,
                   const Findings *proof, lid_error *error);

#endif
