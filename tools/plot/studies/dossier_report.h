/* A dossier as a PDF: the verdicts, the tables, the plots, the ratings and the data's history. */
#ifndef LID_DOSSIER_REPORT_H
#define LID_DOSSIER_REPORT_H

#include "tools/lab/studies/dossier/dossier.h"

bool dossier_report_write(const char *path, const Dossier *dossier, lid_error *error);

#endif
