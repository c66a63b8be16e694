/* The words of headings and notes, in any alphabet. The text is UTF-8. */
#ifndef LID_WORDS_H
#define LID_WORDS_H

#include "formats/base/span.h"

/* Takes the next run of letters, and drops what stands before it. Empty if there is none. */
Span take_word(Span *rest);

/* The same for a heading, where "HorizontalAngle" is two words. */
Span take_heading_word(Span *rest);

/* Writes the word in lower case and with no accents, which never makes it longer. */
Span fold_letters(Span word, char *folded);

/* `words` is a list separated by blanks, in lower case and without accents; the comparison ignores
 * both. A star at either end matches any letters: "*winkel" matches "Horizontalwinkel". */
bool word_is_one_of(Span word, const char *words);

/* Whether any word of a heading is one of `words`. */
bool has_word(Span heading, const char *words);

/* Whether the heading has one of `words`, and all its other words are `fillers`. */
bool is_made_of(Span heading, const char *words, const char *fillers);

#endif
