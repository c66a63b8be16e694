/* Tables of C planes and gamma angles. They are read as any matrix or list, with C in the role of H
 * and gamma in that of V, and become a beam only at the end. */
#ifndef LID_CSV_C_GAMMA_H
#define LID_CSV_C_GAMMA_H

#include "formats/tables/csv_scan.h"

/* ROLE_H for a heading such as "C [deg]", ROLE_V for "gamma", and otherwise ROLE_OTHER. */
Role c_gamma_role(Span label);

/* Finds a header that names C and gamma, and rewrites it with H and V. Angles such as "C90" become
 * numbers. Gives that row, or NULL. */
const CsvRow *c_gamma_rewrite_header(CsvScan *scan);

/* What runs across a matrix, where the angles show it: only C passes 180°. */
Across c_gamma_across(const CsvScan *scan, size_t angle_column);

#endif
