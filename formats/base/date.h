/* The date for a report. */
#ifndef LID_DATE_H
#define LID_DATE_H

typedef struct Date {
    char text[16]; /* as 2025-01-31 */
} Date;

Date date_today(void);

#endif
