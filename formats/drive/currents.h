/* Weights that are written as currents, and the full currents that they are shares of. */
#ifndef LID_CURRENTS_H
#define LID_CURRENTS_H

#include "formats/tables/cells/csv_table.h"

#define FULL_CURRENT_KEY "full current"

/* What one unit of a column's plain numbers is. */
typedef struct WeightUnit {
    double share;   /* 1, or 0.01 under a heading in % */
    double amperes; /* 0 unless the heading names a current */
} WeightUnit;

/* From a column's heading, and the cell in the row of units below it, which may be empty. */
WeightUnit weight_unit_of(Span heading, Span unit);

/* "low [mA]" becomes "low". */
Span label_without_current(Span label);

/* Whether a heading or a note's key is "Full current", "Nennstrom [mA]" or the like. */
bool label_names_full_current(Span label);

typedef struct WeightCell {
    double value;    /* NaN for a cell that is neither a weight nor a current */
    bool is_current; /* the value is then in amperes */
} WeightCell;

WeightCell weight_cell_read(const CsvTable *table, const CsvRow *row, size_t column,
                            WeightUnit unit);

/* The weight from 0 to 1, or NaN with the cause in `why`. `full_a` is 0 for a source that states no
 * full current. */
double weight_of_cell(WeightCell cell, double full_a, const char *source, lid_error *why);

bool note_states_full_current(const Note *note);

/* For each source, from its own notes or else the lamp's; 0 where neither states one. The caller
 * frees it. NULL when memory runs out. */
float *lamp_full_currents_a(const Lamp *lamp);

#endif
