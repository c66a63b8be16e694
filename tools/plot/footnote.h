/* The history of a report's beams: as a footnote under a plot, or as facts in a document. */
#ifndef LID_FOOTNOTE_H
#define LID_FOOTNOTE_H

#include "formats/lamp/histories.h"
#include "tools/plot/drawing/document.h"

/* Writes at the foot of the area, and gives what is left of it for the plot. */
Box footnote_write(cairo_t *cr, Box area, const Histories *histories);

void document_histories(Document *document, const Histories *histories);

#endif
