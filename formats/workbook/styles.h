/* Which of a workbook's cell styles show a number as a percentage, as a date or with a unit. */
#ifndef LID_STYLES_H
#define LID_STYLES_H

#include "formats/workbook/workbook.h"

/* `root` is that of styles.xml. False if memory runs out. */
bool styles_read(NumberStyles *styles, const XmlElement *root);

#endif
