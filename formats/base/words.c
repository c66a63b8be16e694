#include "formats/base/words.h"

#include <stdint.h>

enum {
    FIRST_ACCENTED = 0xC0,
    LAST_ACCENTED = 0x17F,
    FIRST_IDEOGRAPH = 0x3040, /* the scripts of Japan, China and Korea */
    LAST_IDEOGRAPH = 0xD7AF,
    LONGEST_WORD_BYTES = 96 /* a buffer size, well above the longest word in our vocabulary */
};

/* The unaccented letter for each of U+00C0 to U+017F. The signs × and ÷ have a blank. */
static const char plain_letters[] =
    "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

typedef struct Character {
    uint32_t code;
    size_t size;
} Character;

static Character first_character(Span text)
{
    const uint8_t *bytes = (const uint8_t *)text.start;
    if (text.size >= 2 && (bytes[0] & 0xE0) == 0xC0) {
        return (Character){(bytes[0] & 0x1FU) << 6 | (bytes[1] & 0x3FU), 2};
    }
    if (text.size >= 3 && (bytes[0] & 0xF0) == 0xE0) {
        return (Character){(bytes[0] & 0x0FU) << 12 | (bytes[1] & 0x3FU) << 6 | (bytes[2] & 0x3FU),
                           3};
    }
    return (Character){text.size > 0 && bytes[0] < 0x80 ? bytes[0] : 0, 1};
}

typedef enum Script {
    SCRIPT_NONE,
    SCRIPT_ALPHABET,
    SCRIPT_IDEOGRAPHS
} Script;

static Script script_at(Span text)
{
    uint32_t code = first_character(text).code;
    if (code >= FIRST_IDEOGRAPH && code <= LAST_IDEOGRAPH) {
        return SCRIPT_IDEOGRAPHS;
    }
    bool is_accented = code >= FIRST_ACCENTED && code <= LAST_ACCENTED &&
                       plain_letters[code - FIRST_ACCENTED] != ' ';
    bool is_greek_or_cyrillic = code >= 0x386 && code <= 0x4FF;
    bool is_ascii = code < 0x80 && is_letter((char)code);
    return is_ascii || is_accented || is_greek_or_cyrillic ? SCRIPT_ALPHABET : SCRIPT_NONE;
}

Span take_word(Span *rest)
{
    while (rest->size > 0 && script_at(*rest) == SCRIPT_NONE) {
        *rest = span_skip(*rest, first_character(*rest).size);
    }
    Span word = {rest->start, 0};
    for (Script script = script_at(*rest); rest->size > 0 && script_at(*rest) == script;) {
        size_t size = first_character(*rest).size;
        word.size += size;
        *rest = span_skip(*rest, size);
    }
    return word;
}

static bool has_two_small_letters_at(Span word, size_t at)
{
    return at + 1 < word.size && word.start[at] >= 'a' && word.start[at] <= 'z' &&
           word.start[at + 1] >= 'a' && word.start[at + 1] <= 'z';
}

/* Splits camel case. A capital starts a new word only next to two lower-case letters, so "mV" and
 * "kCd" stay whole. */
Span take_heading_word(Span *rest)
{
    Span word = take_word(rest);
    for (size_t i = 1; i < word.size; i++) {
        bool is_capital = word.start[i] >= 'A' && word.start[i] <= 'Z';
        if (is_capital && (has_two_small_letters_at(word, i + 1) ||
                           (i >= 2 && has_two_small_letters_at(word, i - 2)))) {
            *rest = (Span){word.start + i, word.size - i + rest->size};
            return (Span){word.start, i};
        }
    }
    return word;
}

static uint32_t small_greek_or_cyrillic(uint32_t code)
{
    bool is_capital = (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F);
    return is_capital ? code + 0x20 : code;
}

Span fold_letters(Span word, char *folded)
{
    size_t size = 0;
    while (word.size > 0) {
        Character character = first_character(word);
        if (character.code >= FIRST_ACCENTED && character.code <= LAST_ACCENTED) {
            folded[size++] = plain_letters[character.code - FIRST_ACCENTED];
        } else if (character.size == 2) {
            uint32_t code = small_greek_or_cyrillic(character.code);
            folded[size++] = (char)(0xC0 | code >> 6);
            folded[size++] = (char)(0x80 | (code & 0x3F));
        } else {
            for (size_t i = 0; i < character.size; i++) {
                folded[size++] = to_lower(word.start[i]);
            }
        }
        word = span_skip(word, character.size);
    }
    return (Span){folded, size};
}

static bool matches(Span word, Span pattern)
{
    bool any_start = pattern.size > 0 && pattern.start[0] == '*';
    bool any_end = pattern.size > 1 && pattern.start[pattern.size - 1] == '*';
    pattern = (Span){pattern.start + any_start, pattern.size - any_start - any_end};
    for (size_t at = 0; at + pattern.size <= word.size && (at == 0 || any_start); at++) {
        if ((any_end || at + pattern.size == word.size) &&
            memcmp(word.start + at, pattern.start, pattern.size) == 0) {
            return true;
        }
    }
    return false;
}

bool word_is_one_of(Span word, const char *words)
{
    if (word.size == 0 || word.size > LONGEST_WORD_BYTES) {
        return false;
    }
    char folded[LONGEST_WORD_BYTES];
    word = fold_letters(word, folded);
    for (Span rest = span_of(words); rest.size > 0;) {
        if (matches(word, span_take_until(&rest, ' '))) {
            return true;
        }
    }
    return false;
}

bool has_word(Span heading, const char *words)
{
    for (Span word; (word = take_heading_word(&heading)).size > 0;) {
        if (word_is_one_of(word, words)) {
            return true;
        }
    }
    return false;
}

bool is_made_of(Span heading, const char *words, const char *fillers)
{
    bool found = false;
    for (Span word; (word = take_heading_word(&heading)).size > 0;) {
        if (word_is_one_of(word, words)) {
            found = true;
        } else if (!word_is_one_of(word, fillers)) {
            return false;
        }
    }
    return found;
}
