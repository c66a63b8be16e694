#include "formats/lamp/reading/read_options.h"

#include <stdarg.h>
#include <stdio.h>

void add_read_options(OptionSet *set, ReadOptions *read)
{
    CsvOptions *csv = &read->csv;
    const Option reading[] = {
        {"modes", "FILE", OPTION_TEXT, &read->modes_path, "the modes table, if not modes.csv"},
        {"sheet", "NAME", OPTION_TEXT, &read->sheet, "read only this sheet of a workbook"},
        {"c-axis", "level|nadir", OPTION_CHOICE, &read->c_axis,
         "type C stands level, or aims gamma = 0 forward", C_AXIS_LEVEL},
        {"csv-geometry", "a|b", OPTION_CHOICE, &csv->geometry,
         "the goniometer type of a CSV (as stated, or a) or TM-33"},
        {"across", "h|v", OPTION_CHOICE, &csv->across, "the angle in a matrix's header", ACROSS_H},
        {"columns", "NAMES", OPTION_TEXT, &csv->columns, "a list's columns, such as V,H,cd"},
        {"decimal", "point|comma", OPTION_CHOICE, &csv->decimal, "the decimal mark", DECIMAL_POINT},
        {"unit", "cd|kcd|mcd|lx", OPTION_CHOICE, &csv->unit, "the unit of a CSV's values", UNIT_CD},
        {"distance", "METRES", OPTION_NUMBER, &csv->distance_m,
         "the values of a CSV are lux at this distance", 0.01, 1000},
        {"fill-holes", NULL, OPTION_FLAG, &read->fill_holes, "interpolate missing readings"},
        {"dataset", "NAME", OPTION_TEXT, &read->datasets.values, "an HDF5 file's stack of values"},
        {"h-dataset", "NAME", OPTION_TEXT, &read->datasets.h, "its H angles"},
        {"v-dataset", "NAME", OPTION_TEXT, &read->datasets.v, "its V angles"},
        {"order", "LETTERS", OPTION_TEXT, &read->datasets.order, "its dimensions, such as svh"},
        {"threads", "N", OPTION_INTEGER, &read->workers.count, "how many cores to use (all)", 1,
         MAX_WORKERS},
    };
    OPTIONS_ADD(set, "Reading lab files (see lid-input(7))", reading);
}

typedef struct Record {
    Lamp *lamp;
    const char *path;
    unsigned heeded;
} Record;

static const char *use_of(Heeded option)
{
    switch (option) {
    case HEEDED_C_AXIS:
        return "files of type C";
    case HEEDED_DECIMAL:
        return "CSV files";
    case HEEDED_ACROSS:
        return "a CSV matrix";
    case HEEDED_COLUMNS:
        return "a CSV list";
    case HEEDED_DISTANCE:
        return "tables of lux";
    case HEEDED_SHEET:
        return "workbooks";
    case HEEDED_DATASETS:
        return "other programs' HDF5 files";
    default:
        return "CSV files, and other programs' HDF5 files";
    }
}

static void LID_PRINTF(4)
    record_if(bool given, const Record *record, Heeded option, const char *format, ...)
{
    if (!given) {
        return;
    }
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (record->heeded & option) {
        lamp_add_note(record->lamp, -1, span_of("correction"), span_of(text));
    } else {
        lamp_warn(record->lamp, record->path, 0, "%s is not used: it is only for %s", text,
                  use_of(option));
    }
}

static void record_reading(const Record *record, const ReadOptions *options)
{
    static const char *const units[] = {"", "cd", "kcd", "mcd", "lx", "", ""};
    const CsvOptions *csv = &options->csv;
    const char *dataset = options->datasets.values;
    record_if(options->c_axis == C_AXIS_NADIR, record, HEEDED_C_AXIS, "--c-axis nadir");
    record_if(csv->geometry == GEOMETRY_B, record, HEEDED_GEOMETRY, "--csv-geometry b");
    record_if(csv->decimal, record, HEEDED_DECIMAL, "--decimal %s",
              csv->decimal == DECIMAL_COMMA ? "comma" : "point");
    record_if(csv->across, record, HEEDED_ACROSS, "--across %s",
              csv->across == ACROSS_H ? "h" : "v");
    record_if(csv->columns, record, HEEDED_COLUMNS, "--columns %s",
              csv->columns ? csv->columns : "");
    record_if(csv->unit, record, HEEDED_UNIT, "--unit %s", units[csv->unit]);
    record_if(csv->distance_m > 0, record, HEEDED_DISTANCE, "--distance %.10g", csv->distance_m);
    record_if(dataset, record, HEEDED_DATASETS, "--dataset %s", dataset ? dataset : "");
    /* These three only warn. They change no value, so they get no note. */
    bool reads_no_datasets = !(record->heeded & HEEDED_DATASETS);
    record_if(reads_no_datasets && options->datasets.h, record, HEEDED_DATASETS, "--h-dataset");
    record_if(reads_no_datasets && options->datasets.v, record, HEEDED_DATASETS, "--v-dataset");
    record_if(reads_no_datasets && options->datasets.order, record, HEEDED_DATASETS, "--order");
    record_if(options->sheet, record, HEEDED_SHEET, "--sheet %s",
              options->sheet ? options->sheet : "");
    record_if(options->fill_holes, record, HEEDED_ALWAYS, "--fill-holes");
}

void read_options_record(const ReadOptions *options, unsigned heeded, const char *path, Lamp *lamp)
{
    Record record = {lamp, path, heeded | HEEDED_ALWAYS};
    record_reading(&record, options);
    corrections_record(&options->corrections, lamp);
}
