/* Small additions to jansson. */
#ifndef LID_JSON_H
#define LID_JSON_H

#include <jansson.h>

/* Nine digits keep every bit of a float. */
#define JSON_FLOAT_DIGITS (JSON_ENCODE_ANY | JSON_REAL_PRECISION(9))

json_t *json_number_or_null(double value);   /* JSON has no NaN and no infinity */
json_t *json_clean_string(const char *text); /* for what need not be UTF-8, such as a path */

/* Takes over the item, and gives the array. If memory runs out it frees both and gives NULL, which
 * fails whatever is built of it. */
json_t *json_append(json_t *array, json_t *item);

#endif
