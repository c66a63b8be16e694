/* Excel workbooks. Each sheet with a table gives sources, and the sheet "modes" their modes. */
#ifndef LID_XLSX_READ_H
#define LID_XLSX_READ_H

#include "formats/lamp/lamp.h"

/* As modes_read, but the file may also be a workbook, with one sheet or with a sheet "modes". */
bool modes_read_csv_or_xlsx(Lamp *lamp, const char *path, lid_error *error);

#endif
