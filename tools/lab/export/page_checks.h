/* The checks that --rules asks of a page. They are run here, as `check` runs them, and the page
 * only shows what they found. */
#ifndef LID_PAGE_CHECKS_H
#define LID_PAGE_CHECKS_H

#include "tools/lab/export/export_request.h"

/* Gives a list with the findings of each --rules, as page_findings.h has them, or NULL on failure.
 * `starts` are the beams that the page starts with; the second is NULL for one lamp. */
json_t *page_checks_run(const ExportRequest *request, LabBeam *const starts[2], lid_error *error);

#endif
