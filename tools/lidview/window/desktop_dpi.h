/* A file of its own, since Xlib's Window and Display clash with ours. */
#ifndef LID_DESKTOP_DPI_H
#define LID_DESKTOP_DPI_H

/* The dots per inch that the user has set for an X desktop, as Xft.dpi; 0 if there are none. */
double desktop_dpi(void);

#endif
