/* A dossier as text, as JSON and as tables. */
#ifndef LID_DOSSIER_PRINT_H
#define LID_DOSSIER_PRINT_H

#include "tools/lab/studies/dossier/dossier.h"

void dossier_as_text(Buffer *out, const Dossier *dossier); /* only the verdicts */
json_t *dossier_as_json(const Dossier *dossier);
void dossier_add_tables(ResultTables *tables, const Dossier *dossier);

#endif
