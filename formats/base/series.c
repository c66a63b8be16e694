#include "formats/base/series.h"

#include "formats/base/span.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    WIDEST_GAP = 1000 /* how far past a missing file we look for more */
};

/* Returns the number's placeholder, such as "%04d", or NULL. */
static const char *number_place(const char *pattern, int *digits, const char **after)
{
    const char *mark = strrchr(pattern, '%');
    char *end = NULL;
    long count = mark && (is_digit(mark[1]) || mark[1] == 'd') ? strtol(mark + 1, &end, 10) : 0;
    if (!end || *end != 'd' || count > 9) {
        return NULL;
    }
    *digits = (int)count;
    *after = end + 1;
    return mark;
}

bool path_is_series(const char *path)
{
    int digits = 0;
    const char *after = NULL;
    return number_place(path, &digits, &after) != NULL;
}

FilePath series_path(const char *pattern, long number)
{
    int digits = 0;
    const char *after = "";
    const char *mark = number_place(pattern, &digits, &after);
    FilePath path;
    snprintf(path.text, sizeof path.text, "%.*s%0*ld%s", mark ? (int)(mark - pattern) : 0, pattern,
             digits, number, after);
    return path;
}

static bool exists(const char *pattern, long number)
{
    return access(series_path(pattern, number).text, F_OK) == 0;
}

bool series_find(const char *pattern, SeriesRange *range, lid_error *error)
{
    *range = (SeriesRange){exists(pattern, 0) ? 0 : 1};
    while (exists(pattern, range->first + range->count)) {
        range->count++;
    }
    if (range->count == 0) {
        return lid_fail(error, pattern, 0, "a series starts at 0 or 1, and there is no %.300s",
                        series_path(pattern, 1).text);
    }
    long missing = range->first + range->count;
    for (long number = missing + 1; number <= missing + WIDEST_GAP; number++) {
        if (exists(pattern, number)) {
            return lid_fail(error, series_path(pattern, missing).text, 0,
                            "it is missing from the series, which goes on at number %ld", number);
        }
    }
    return true;
}
