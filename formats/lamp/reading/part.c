#include "formats/lamp/reading/part.h"

bool reading_add_part(Reading *reading, Part *part, bool (*read)(Reading *, Span))
{
    Lamp lamp = {0};
    Reading inner = *reading;
    inner.path = part->path;
    inner.name = part->name;
    inner.lamp = &lamp;
    bool ok = read(&inner, part->content) && lamp_append(reading->lamp, &lamp, reading->error);
    reading->heeded = inner.heeded;
    part->holds_no_table = inner.holds_no_table;
    lamp_free(&lamp);
    return ok;
}
