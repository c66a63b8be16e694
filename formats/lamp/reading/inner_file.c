#include "formats/lamp/reading/inner_file.h"

bool reading_add_inner_file(Reading *reading, InnerFile *file, bool (*read)(Reading *, Span))
{
    Lamp lamp = {0};
    Reading inner = *reading;
    inner.path = file->path;
    inner.name = file->name;
    inner.lamp = &lamp;
    bool ok = read(&inner, file->content) && lamp_append(reading->lamp, &lamp, reading->error);
    reading->heeded = inner.heeded;
    file->holds_no_table = inner.holds_no_table;
    lamp_free(&lamp);
    return ok;
}
