#include "formats/base/date.h"

#include <time.h>

Date date_today(void)
{
    Date date = {""};
    time_t now = time(NULL);
    struct tm today;
    if (localtime_r(&now, &today)) {
        strftime(date.text, sizeof date.text, "%Y-%m-%d", &today);
    }
    return date;
}
