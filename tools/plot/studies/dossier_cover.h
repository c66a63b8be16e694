/* A dossier's first page: the title, the verdicts, the warnings and a line to sign. */
#ifndef LID_DOSSIER_COVER_H
#define LID_DOSSIER_COVER_H

#include "tools/lab/studies/dossier/dossier.h"
#include "tools/plot/drawing/document.h"

/* The sections are numbered from 1: the checks, and then the ratings. */
Sentence section_heading(size_t number, const char *title);

void dossier_write_cover(Document *document, const Dossier *dossier);

#endif
