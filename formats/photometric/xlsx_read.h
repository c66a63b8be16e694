/* What a workbook holds, for those who take its sheets one by one. Its reader is xlsx_reader. */
#ifndef LID_XLSX_READ_H
#define LID_XLSX_READ_H

#include "formats/lamp/reading/reading.h"

typedef LIST_OF(char *) SheetNames;

/* Adds the names of the sheets that the reader would take for scans, broken ones too. The reading's
 * lamp gets only the warnings of the other sheets. It adds none if the workbook has just one sheet,
 * or modes that make one lamp of it. Free each name and the list, whatever this returns. */
bool xlsx_list_scans(Reading *reading, Span bytes, SheetNames *names);

#endif
