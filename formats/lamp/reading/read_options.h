/* What the user says about lab files: what they leave unsaid, and how to correct them. */
#ifndef LID_READ_OPTIONS_H
#define LID_READ_OPTIONS_H

#include "formats/base/options.h"
#include "formats/base/parallel.h"
#include "formats/lamp/reading/corrections.h"

typedef enum CAxis {
    C_AXIS_UNSTATED,
    C_AXIS_LEVEL,
    C_AXIS_NADIR
} CAxis;
typedef enum DecimalMark {
    DECIMAL_UNSTATED,
    DECIMAL_POINT,
    DECIMAL_COMMA
} DecimalMark;
typedef enum Across {
    ACROSS_UNSTATED,
    ACROSS_H,
    ACROSS_V
} Across;
typedef enum Unit {
    UNIT_UNSTATED,
    UNIT_CD,
    UNIT_KCD,
    UNIT_MCD,
    UNIT_LX,
    UNIT_RELATIVE, /* shares of a peak, which --scale makes candela */
    UNIT_OTHER
} Unit;

/* What a CSV file may leave unsaid. */
typedef struct CsvOptions {
    Geometry geometry;
    bool geometry_is_given; /* so that even type A overrules the file */
    DecimalMark decimal;
    Across across;
    Unit unit;
    double distance_m;   /* 0: as the header says */
    const char *columns; /* names for a list's columns, with commas between */
} CsvOptions;

/* The datasets of an HDF5 file that lidpack did not write. */
typedef struct DatasetNames {
    const char *values, *h, *v;
    const char *order; /* of the dimensions, such as "svh" for source, V, H */
} DatasetNames;

/* All zeros is the default. */
typedef struct ReadOptions {
    CAxis c_axis;
    bool fill_holes;
    CsvOptions csv;
    DatasetNames datasets;
    Corrections corrections;
    const char *sheet; /* of a workbook; NULL for all */
    const char *modes_path;
    Workers workers;
} ReadOptions;

/* Not every option applies to every file. Readers set these flags for the options that they used,
 * so that the user can be warned of the others. */
typedef enum Heeded {
    HEEDED_ALWAYS = 1 << 0,
    HEEDED_C_AXIS = 1 << 1,
    HEEDED_GEOMETRY = 1 << 2,
    HEEDED_DECIMAL = 1 << 3,
    HEEDED_ACROSS = 1 << 4,
    HEEDED_COLUMNS = 1 << 5,
    HEEDED_UNIT = 1 << 6,
    HEEDED_DISTANCE = 1 << 7,
    HEEDED_DATASETS = 1 << 8,
    HEEDED_SHEET = 1 << 9,
} Heeded;

void add_read_options(OptionSet *set, ReadOptions *read); /* all but the corrections */

/* Puts the options that were heeded into the lamp's metadata, and warns of the others. */
void read_options_record(const ReadOptions *options, unsigned heeded, const char *path, Lamp *lamp);

#endif
