/* Tables that spreadsheets open safely, and that our readers take back. */
#ifndef LID_CSV_WRITE_H
#define LID_CSV_WRITE_H

#include "formats/lamp/lamp.h"

/* Quoted where it must be. Text that a spreadsheet would run as a formula gets an apostrophe. */
void csv_add_text(Buffer *out, const char *text);

/* A spreadsheet splits a comment into cells too. An apostrophe keeps each from being a formula. */
void csv_add_comment_text(Buffer *out, const char *text);

/* A modes table. `names` stand for the sources' own, unless NULL. */
void csv_add_weights(Buffer *out, const Lamp *lamp, const char *const *names, const Mode *modes,
                     size_t mode_count, const float *full_currents_a /* or NULL */);

/* "source,weight", and a row for each source. A comment comes first, unless `caution` is empty. */
bool weights_write(const Lamp *lamp, const float *weights, const char *caution, const char *path,
                   lid_error *error);

#endif
