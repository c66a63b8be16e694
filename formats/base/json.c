#include "formats/base/json.h"

#include "formats/base/text.h"

#include <math.h>
#include <stdlib.h>

json_t *json_number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_clean_string(const char *text)
{
    char *clean = text_clean_copy(span_of(text));
    json_t *string = json_string(clean ? clean : "");
    free(clean);
    return string;
}

json_t *json_append(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}
