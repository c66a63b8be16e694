/* Numbers to and from text, correctly rounded and free of the locale. */
#ifndef LID_NUMBER_H
#define LID_NUMBER_H

#include "formats/base/span.h"

/* Takes a finite number as C writes it, also with the Unicode minus, and nothing else. Narrowing
 * the result to a float is correctly rounded too. */
bool number_parse(Span text, double *value);

/* The same with a decimal comma or point, for formats that have no thousands. */
bool number_parse_either_mark(Span text, double *value);

typedef struct NumberText {
    char text[64];
} NumberText;

/* The fewest digits that read back as the same number, with no exponent. */
NumberText number_format_float(float value);
NumberText number_format_double(double value);

/* Three or more significant digits, with commas between thousands and a true minus. */
typedef struct Figure {
    char text[48];
} Figure;

Figure figure_of(double value);

#endif
