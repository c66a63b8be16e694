/* A batch in words, which the terminal, the tables and the PDF share. */
#ifndef LID_BATCH_WORDS_H
#define LID_BATCH_WORDS_H

#include "formats/base/number.h"
#include "tools/lab/studies/batch/batch_result.h"

#define BATCH_UNREADABLE "unreadable" /* stands for the verdict of a sample that was not judged */

typedef enum FactWeight {
    FACT_PLAIN,
    FACT_WARNING,
    FACT_ERROR
} FactWeight;

typedef struct FactWriter {
    void (*write)(void *context, FactWeight weight, const char *key, const char *text);
    void *context;
} FactWriter;

/* The pass rate, what was judged and how, and all that is in doubt. Samples of which the same is to
 * be said share one fact. Returns false when memory runs out. */
bool batch_tell_facts(const BatchResult *batch, FactWriter writer);

Sentence batch_pass_sentence(const BatchResult *batch);
const char *batch_sample_verdict(const BatchSample *sample);

/* The names of the tests that fail, and then of those that are not covered. */
void batch_say_misses(Buffer *out, const BatchResult *batch, const BatchSample *sample);

bool batch_has_aims(const BatchResult *batch);   /* whether any sample was turned */
bool batch_has_shifts(const BatchResult *batch); /* whether any was read at a shift */

Figure batch_move_figure(Angles move); /* "+0.10, -0.25" */

/* Each is empty where there is no value. */
Figure batch_figure(double value);
Figure batch_percent(double share, int decimals); /* signed, and with no unit */
Figure batch_cpk_figure(const TestSummary *summary);
Figure batch_limit_figure(const Statistics *limit); /* the mean, with a "*" if it differs */

/* For the notes under the statistics. */
#define BATCH_CPK_NOTE                                                                             \
    "Cpk is the mean distance to the nearer limit, over three standard deviations."
#define BATCH_LIMIT_NOTE "A limit with * is a mean: it differs by sample."

#endif
