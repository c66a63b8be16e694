/* What the window tells the user, and the names of the files that it saves. */
#include "formats/base/clock.h"
#include "tools/common/console.h"
#include "tools/lidview/window/ui.h"

#include <stdarg.h>

void ui_say(Ui *ui, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(ui->message, sizeof ui->message, format, arguments);
    va_end(arguments);
    console_say("%s", ui->message);
    ui->message_is_error = false;
    ui->message_until_s = clock_s() + 4;
    ui->overlay_is_stale = true;
}

void ui_show_error(Ui *ui, const lid_error *error)
{
    ui_say(ui, "%s", error->message);
    ui->message_is_error = true;
    ui->message_until_s += 8;
}

void ui_unused_name(char *path, size_t size, const char *stem, const char *ending)
{
    FileId unused;
    int number = 0;
    do {
        snprintf(path, size, "%s-%d.%s", stem, ++number, ending);
    } while (file_identify(path, &unused));
}
