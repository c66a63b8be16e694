/* All that goes into one document for a customer: the checks and ratings of a lamp or a pair, and
 * whatever casts doubt on them. It is the result of `lidpack report`. */
#ifndef LID_DOSSIER_H
#define LID_DOSSIER_H

#include "formats/images/png_file.h"
#include "formats/results/result_table.h"
#include "tools/lab/ratings/rating.h"

typedef struct DossierCheck {
    char *rules_name;  /* a built-in set's, or a file's path */
    LabBeam *beams[2]; /* the second is NULL for one lamp */
    Findings *findings;
} DossierCheck;

/* The parts of a rating's own report. */
typedef struct DossierRating {
    Rating *rating;
    json_t *json;
    ResultTables tables;
} DossierRating;

typedef struct Doubt {
    Buffer about; /* the lamps, rule sets or ratings that raised it, with commas between */
    char *text;
} Doubt;

typedef struct Dossier {
    char *title;
    RgbaPicture logo; /* with no pixels if there is none */
    Date date;
    Pair mount;
    Lamp *lamps[2];       /* not owned; the second is NULL for one lamp */
    Lamp *aimed_lamps[2]; /* copies for the ratings, with --auto-aim */
    LIST_OF(DossierCheck) checks;
    LIST_OF(DossierRating) ratings;
    LIST_OF(Doubt) doubts;
    bool is_out_of_memory; /* while adding a doubt */
} Dossier;

static inline size_t dossier_lamp_count(const Dossier *dossier)
{
    return dossier->lamps[1] ? 2 : 1;
}

/* "Lamp", "Left lamp" or "Right lamp". */
const char *dossier_lamp_heading(const Dossier *dossier, size_t side);

/* The lamp's name and file, and the sheet if one was chosen. */
Sentence dossier_lamp_sentence(const Dossier *dossier, size_t side);

/* A doubt that was raised before is listed once, with all that it is about. */
void dossier_add_doubt(Dossier *dossier, const char *about, const char *text);

/* The worst of the checks. A rating counts only if it can fail, as the track test can. */
Verdict dossier_verdict(const Dossier *dossier);

/* Whether an earlier check judged the same beams. */
bool dossier_repeats_beams(const Dossier *dossier, size_t check);

void dossier_free(Dossier *dossier);

#endif
