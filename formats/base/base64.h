/* Bytes as text, by RFC 4648. */
#ifndef LID_BASE64_H
#define LID_BASE64_H

#include "formats/base/buffer.h"
#include "formats/base/span.h"

void base64_encode(Buffer *text, Span bytes); /* on one line */

/* False if the text is not base64. Check the buffer too. */
bool base64_decode(Buffer *bytes, Span text);

#endif
