/* A variation as words, as tables and as JSON. */
#ifndef LID_VARIATION_PRINT_H
#define LID_VARIATION_PRINT_H

#include "formats/results/result_table.h"
#include "tools/lab/studies/vary/variation.h"

/* Each of these is empty where there is nothing to say. */
Sentence variation_nominal_sentence(const Variation *variation);
Sentence variation_tolerances_sentence(const Variation *variation);
Sentence variation_share_sentence(const Variation *variation);
Sentence variation_each_out_sentence(const Variation *variation);

/* A file lists every source that was switched off, and a reader wants only those that matter. */
typedef enum TablesUse {
    TABLES_FOR_FILE,
    TABLES_FOR_READER
} TablesUse;

void variation_add_tables(ResultTables *tables, const Variation *variation, TablesUse use);
void variation_as_text(Buffer *out, const Variation *variation);
json_t *variation_as_json(const Variation *variation);

#endif
