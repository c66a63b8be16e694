/* Scans as text, for the formats that have room for a note. lidpack-export(1) has the form. */
#ifndef LID_SCAN_NOTE_H
#define LID_SCAN_NOTE_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"
#include "photometry/distribution.h"

/* A comment in a CSV file that starts with one of these marks was written by us. It is kept
 * unchanged, and is not searched for the table's units or layout. */
#define CSV_SCAN_MARK "lid scan:"
#define CSV_NOTE_MARK "lid note:"

#define IES_SCAN_KEYWORD "_LID_SCAN"
#define IES_WRITER_MARK "Written by lidpack"

/* False for a table that was measured on its own nodes, which needs no note to say so. */
bool scan_note_is_needed(const ScanList *scans, const Distribution *table);

/* Every number reads back exactly, so that a direction on a scan's edge stays covered. */
void scan_note_write(Buffer *out, const Scan *scan);

/* Adds to the list. `path` and `line` are for the error. */
bool scan_note_read(Span note, ScanList *scans, const char *path, size_t line, lid_error *error);

#endif
