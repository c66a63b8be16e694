/* An A4 report that flows from page to page: headings, facts, a table and plots. Sizes are points.
 */
#ifndef LID_DOCUMENT_H
#define LID_DOCUMENT_H

#include "formats/images/png_file.h"
#include "tools/plot/drawing/chart.h"

#define DOCUMENT_LINE_HEIGHT 14.0
#define DOCUMENT_TEXT_WIDTH 499.0 /* between the margins */

/* What stands at the foot of every page. The texts must outlive the document. */
typedef struct Footer {
    const char *lines[2];
    const char *date;
} Footer;

typedef struct Document {
    Page page;
    Footer footer;
    double y; /* the middle of the next line */
    /* The pages so far. They are held back until the last, so that each can say how many there
     * are. */
    LIST_OF(cairo_pattern_t *) pages;
    bool is_endless; /* no page is ever full, as when a part is measured */
    bool is_out_of_memory;
} Document;

/* The name must end in .pdf. Call document_finish afterwards, whatever this returns. */
bool document_begin(Document *document, const char *path, Footer footer, lid_error *error);

/* Writes the file if `ok`, and frees the document. Returns false if `ok` was, or if writing
 * fails. */
bool document_finish(Document *document, bool ok, lid_error *error);

void document_skip(Document *document, double lines);

/* Starts a new page, unless this many lines fit on the present one. */
void document_keep_together(Document *document, double lines);

/* Starts a new page, unless the present one is empty. */
void document_new_page(Document *document);

/* Writes a part of the document on one page: on this one if it fits, and otherwise on the next. A
 * part that is longer than a page flows on. `write` is called twice, first only to measure, so it
 * must change nothing but the document. Parts may hold parts. */
typedef void (*DocumentWriter)(Document *document, const void *content);
void document_keep_whole(Document *document, DocumentWriter write, const void *content);

/* Writes a part on a page that has no end, from the top left of `cr`, and gives its size with the
 * margins. With no `cr` it only measures. */
Box document_draw_endless(cairo_t *cr, DocumentWriter write, const void *content);

/* With a result, such as a verdict, at the right margin. A long heading takes several lines. */
void document_heading(Document *document, double size, const char *text, const char *result,
                      Colour result_colour);

/* A key and its value, which may take several lines. An empty value writes nothing. */
void document_fact(Document *document, const char *key, const char *value);
void document_fact_in(Document *document, Colour colour, const char *key, const char *value);
void document_bold_fact(Document *document, const char *key, const char *value);
void document_paragraph(Document *document, const char *text); /* from margin to margin */

/* At the right margin, and as large as fits a letterhead. */
void document_logo(Document *document, const RgbaPicture *logo);

/* Lines for a name, a date and a signature, at the foot of the page. */
void document_signature(Document *document);

enum {
    MOST_DOCUMENT_COLUMNS = 10
};

typedef struct DocumentColumn {
    const char *heading;
    double x; /* from the left margin to the edge at which the cells align */
    Align align;
    double widest;  /* a longer cell is set smaller, and then cut short; 0 for no limit */
    bool is_tinted; /* its text takes the row's colour */
} DocumentColumn;

/* The columns end at the first without a heading. */
typedef struct DocumentTable {
    DocumentColumn columns[MOST_DOCUMENT_COLUMNS];
} DocumentTable;

typedef struct DocumentRow {
    const char *cells[MOST_DOCUMENT_COLUMNS]; /* NULL is empty */
    const char *note;                         /* smaller, under the cells; or NULL */
    Colour colour;                            /* of the note, the shade and the tinted cells */
    bool is_shaded, is_bold;
    bool spans_columns; /* its first cell is all that it has */
                        /* A cell with a colour here is set in it, and bold. */
    const Colour *stresses[MOST_DOCUMENT_COLUMNS];
} DocumentRow;

void document_table_heading(Document *document, const DocumentTable *table);

/* Repeats the table's heading if the row starts a new page. */
void document_row(Document *document, const DocumentTable *table, const DocumentRow *row);

/* A table with its heading, kept whole as by document_keep_whole. `write_row` calls document_row
 * for the row of that number. */
typedef void (*DocumentRowWriter)(Document *document, const DocumentTable *table, size_t number,
                                  const void *content);
void document_table(Document *document, const DocumentTable *table, size_t row_count,
                    DocumentRowWriter write_row, const void *content);

/* Between these two calls, draw a plot with document->page.cr into the area that the first gives.
 * It is 800 wide and `height` high, and is scaled to the page's width. */
Box document_begin_plot(Document *document, double height);
void document_end_plot(Document *document);

#endif
