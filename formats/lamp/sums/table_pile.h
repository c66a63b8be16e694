/* A sum of tables, kept as a few tables whose look-ups add up to it exactly.
 *
 * Bilinear tables that end at the same edges add up to a bilinear table, with a node on each of
 * their angles. So they can be merged with no loss. Any others stay apart. Start a pile zeroed. */
#ifndef LID_TABLE_PILE_H
#define LID_TABLE_PILE_H

#include "photometry/distribution.h"

typedef LIST_OF(Distribution) TablePile;

/* Adds weight * table, with its scans. Takes over the table, whatever it returns. */
bool pile_add(TablePile *pile, Distribution *table, float weight, lid_error *error);

/* Merges the tables from number `first` on, if that is exact and takes no more room. */
bool pile_merge(TablePile *pile, size_t first, lid_error *error);

size_t pile_bytes(const TablePile *pile);
void pile_free(TablePile *pile);

#endif
