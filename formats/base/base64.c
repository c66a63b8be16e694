#include "formats/base/base64.h"

#include "base/maths.h"

#include <stdint.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(Buffer *text, Span bytes)
{
    for (size_t start = 0; start < bytes.size; start += 3) {
        size_t count = MIN(bytes.size - start, 3);
        uint8_t three[3] = {0};
        memcpy(three, bytes.start + start, count);
        uint32_t bits = (uint32_t)three[0] << 16 | (uint32_t)three[1] << 8 | three[2];
        char four[4] = {'=', '=', '=', '='};
        for (size_t i = 0; i <= count; i++) {
            four[i] = digits[(bits >> (18 - 6 * i)) & 63];
        }
        buffer_add(text, four, sizeof four);
    }
}

bool base64_decode(Buffer *bytes, Span text)
{
    if (text.size % 4 != 0) {
        return false;
    }
    (void)(span_take_suffix(&text, "==") || span_take_suffix(&text, "="));
    for (size_t start = 0; start < text.size; start += 4) {
        size_t count = MIN(text.size - start, 4);
        uint32_t bits = 0;
        for (size_t i = 0; i < count; i++) {
            const char *digit = memchr(digits, text.start[start + i], sizeof digits - 1);
            if (!digit) {
                return false;
            }
            bits |= (uint32_t)(digit - digits) << (18 - 6 * i);
        }
        uint8_t three[3] = {(uint8_t)(bits >> 16), (uint8_t)(bits >> 8), (uint8_t)bits};
        buffer_add(bytes, three, count - 1);
    }
    return true;
}
