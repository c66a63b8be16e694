/* A check as the page shows it. The words and figures are those that `check` prints. */
#ifndef LID_PAGE_FINDINGS_H
#define LID_PAGE_FINDINGS_H

#include "tools/lab/check/findings.h"

/* The type Check of the page's contents.js. NULL when memory runs out. */
json_t *page_findings(const Findings *findings);

#endif
