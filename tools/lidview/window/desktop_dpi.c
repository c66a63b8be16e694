#include "tools/lidview/window/desktop_dpi.h"

#include <X11/Xlib.h>
#include <stdlib.h>

double desktop_dpi(void)
{
    Display *display = XOpenDisplay(NULL);
    if (!display) {
        return 0;
    }
    const char *text = XGetDefault(display, "Xft", "dpi");
    double dpi = text ? strtod(text, NULL) : 0;
    XCloseDisplay(display);
    return dpi;
}
