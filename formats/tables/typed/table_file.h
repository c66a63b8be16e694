/* A table that a person types, such as modes, colours or a dimming curve. It is a text file or a
 * sheet of a workbook, and its reader does not need to know which. */
#ifndef LID_TABLE_FILE_H
#define LID_TABLE_FILE_H

#include "formats/tables/cells/csv_table.h"

/* What each table's sheet may be called. Messages give the first name. */
#define MODES_SHEETS "modes"
#define WEIGHTS_SHEETS "weights"
#define COLOURS_SHEETS "colours colors"
#define DIMMING_SHEETS "dimming"
#define DOTS_SHEETS "warp dots"
#define RULES_SHEETS "rules"
#define TIMELINE_SHEETS "timeline"
#define DRIVE_SHEETS "drive"

typedef struct TableText {
    const char *path; /* for messages: "modes.csv" or "lamp.xlsx[modes]" */
    Span text;
    char separator; /* 0 if it is to be found from the text */
} TableText;

typedef struct TableFile {
    TableText content;
    Buffer path_bytes, text_bytes;
} TableFile;

/* Of a workbook, this reads the sheet with one of `sheet_names`, or else the only visible one with
 * cells. `lamp` takes the warnings and counts the file as an input; it may be NULL. Close the file
 * whatever this returns. */
bool table_file_open(TableFile *file, const char *path, const char *sheet_names, Lamp *lamp,
                     lid_error *error);
void table_file_close(TableFile *file);

/* Splits it into cells, which all keep their text. */
static inline bool table_text_split(TableText content, CsvTable *table, lid_error *error)
{
    return csv_table_parse_separated(table, content.text, content.separator, true, content.path,
                                     error);
}

#endif
