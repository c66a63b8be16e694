/* A rating of a pair of lamps, with its tables in words, which the terminal and the PDF share. */
#ifndef LID_RATING_H
#define LID_RATING_H

#include "formats/base/date.h"
#include "formats/base/json.h"
#include "formats/base/options.h"
#include "formats/results/result_table.h"
#include "tools/lab/check/findings.h"
#include "tools/lab/ratings/hspr.h"
#include "tools/lab/ratings/iihs.h"
#include "tools/lab/ratings/rated_aim.h"
#include "tools/lab/ratings/track_test.h"

#define RATING_DISCLAIMER "This is an engineering aid, and no official rating."

typedef enum RatedRole {
    RATED_LOW,
    RATED_HIGH,
    RATED_ROLE_COUNT
} RatedRole;
#define RATED_ROLE_NAMES "low|high"

typedef struct RatedBeam {
    LampPair pair;     /* `left` is NULL where this beam is not rated */
    LabBeam *owned[2]; /* those that were made for the rating, or NULL */
    HsprResult hspr;
    IihsVisibility visibility[IIHS_APPROACHES];
} RatedBeam;

enum {
    RATING_COLUMNS = 6,
    RATING_MOST_ROWS = 24,
    RATING_MOST_TABLES = 8,
    RATING_MOST_NOTES = 8
};

typedef struct RatingFigure {
    double value;
    int decimals;
    const char *unit; /* may be empty; NULL where the cell has no figure */
} RatingFigure;

/* The result of one beam, or of the whole. */
typedef struct RatingScore {
    const char *name;
    double value;
    const char *rank; /* or NULL */
} RatingScore;

typedef struct RatingRow {
    char cells[RATING_COLUMNS][48];       /* a name, then figures */
    RatingFigure figures[RATING_COLUMNS]; /* of the cells that rating_set_figure filled */
    char caution[160];                    /* or empty */
    bool has_failed;
    bool is_cut_short; /* the caution says that the scan is too narrow */
} RatingRow;

typedef struct RatingTable {
    char title[80], result[80];
    const char *headings[RATING_COLUMNS]; /* they end at a NULL */
    RatingRow rows[RATING_MOST_ROWS];
    size_t row_count;
} RatingTable;

typedef enum RatingKind {
    RATING_HSPR,
    RATING_IIHS,
    RATING_FMVSS108_ADB
} RatingKind;
#define RATING_NAMES "hspr|iihs|fmvss108-adb"

/* A run of the track test that failed, and how to see it again. */
typedef struct FailedRun {
    int number;
    Sentence words;
    Buffer command; /* empty if the rating has no track_command */
} FailedRun;

#define FAILED_RUNS_TITLE "The runs of these failures"

typedef struct Rating {
    RatingKind kind;
    Title lamps;
    Date date;
    Pair mount;
    LabBeam *given[2]; /* copies of the caller's beams; the second may be NULL */
    RatedBeam beams[RATED_ROLE_COUNT];
    Histories histories;
    RatedAim aims[2]; /* of each lamp's low beam, where that is rated */
    size_t aim_count;
    HsprSwitching switching;
    IihsGlare glare[IIHS_APPROACHES];

    /* For the schemes that run a controller. */
    Sentence controller; /* which one, and its camera */
    bool has_adaptive_beam;
    HsprResult adaptive[HSPR_SITUATIONS];
    TrackResult track[TRACK_SCENARIOS];
    bool is_partial;      /* only some of the track's runs were driven */
    Buffer track_command; /* see track_command.h */
    LIST_OF(FailedRun) failed_runs;

    const char *title, *source;
    char result[80]; /* of the whole; may be empty */
    RatingTable tables[RATING_MOST_TABLES];
    size_t table_count;
    RatingScore scores[RATING_MOST_TABLES];
    size_t score_count;
    Sentence notes[RATING_MOST_NOTES];
    size_t note_count;
    bool is_cut_short; /* a scan is too narrow for some criterion */
    bool has_failed;
} Rating;

/* Each fills in the rating's tables and notes, and returns the same results as JSON. The first and
 * the last of them need the results of measuring.h to be in the rating already. */
json_t *rate_by_hspr(Rating *rating);
json_t *rate_by_iihs(Rating *rating);
json_t *rate_by_fmvss108_adb(Rating *rating);

/* One of the track test's "intervals" in JSON. */
json_t *track_worst_as_json(int interval, const TrackWorst *worst);

/* Helpers for the three functions above. */
RatingTable *rating_add_table(Rating *rating, const char *title);
RatingRow *rating_add_row(RatingTable *table, const char *name);
void rating_set_cell(RatingRow *row, size_t column, const char *format, ...) LID_PRINTF(3);
void rating_set_figure(RatingRow *row, size_t column, RatingFigure figure);
void rating_add_score(Rating *rating, RatingScore score);
void rating_mark_cut_short(Rating *rating, RatingRow *row);
void rating_add_note(Rating *rating, const char *format, ...) LID_PRINTF(2);

/* Lists the run, once however often it is added. Returns its command as a JSON string, or null. */
json_t *rating_add_failed_run(Rating *rating, const TrackRun *run);

Sentence rating_mount_sentence(const Rating *rating);
const char *rating_failed_runs_advice(const Rating *rating);
const char *rating_command_of_run(const Rating *rating, int number);   /* empty if there is none */
void rating_add_history_to_json(json_t *object, const Rating *rating); /* and the aim */
void rating_as_text(Buffer *out, const Rating *rating);
void rating_add_result_tables(ResultTables *tables, const Rating *rating);
void rating_free(Rating *rating);

#endif
