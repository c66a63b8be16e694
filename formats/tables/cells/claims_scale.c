/* Notes that rescale the values: a factor, an offset, or normalisation to the peak. */
#include "base/maths.h"
#include "formats/base/cell.h"
#include "formats/base/words.h"
#include "formats/tables/cells/claims.h"
#include "formats/tables/cells/vocabulary.h"

/* A key made of these alone says that the values are still to be multiplied. */
#define MULTIPLIER_WORDS                                                                           \
    "multiplier multiply multiplication multiplying multiplikator multiplikationsfaktor "          \
    "multiplicateur multiplicador moltiplicatore mnoznik множитель factor faktor facteur fattore " \
    "fator scale scaling scalefactor skalierung skalierungsfaktor skalenfaktor echelle escala "    \
    "scala 倍率 乘数"
#define MULTIPLIER_FILLERS VALUE_WORDS " " INTENSITY_WORDS " candela cd data all by d de di x"
/* These are ambiguous: the factor may have been applied already, or may be a divisor. */
#define SCALING_WORDS                                                                              \
    "multipl* moltiplic* *factor *faktor facteur fattore fator scale scaled scaling skalier* "     \
    "echelle escala divid* divis* geteilt teiler gain coefficient koeffizient множител* "          \
    "коэффициент *倍率* *係数* *系数* offset"
#define OTHER_FACTOR_WORDS "power leistungsfaktor puissance form formfaktor crest duty"
/* "Relative humidity", "angles relative to the axis", "Normalised: no". */
#define NOT_RELATIVE_WORDS                                                                         \
    ANGLE_WORDS " humid* *feucht* umidita humedad rh uncertainty error deviation position axis "   \
                "no not false off none nein nicht non norm rel"

enum {
    LONGEST_NOTE_BYTES = 200 /* a longer one is prose, and only its start is searched */
};

static bool is_given_by_user(const Claims *claims)
{
    return claims->reading->options->corrections.scale > 0;
}

/* "10", "x10" or "0,5". NaN for anything else, and for "1,000", which may be thousands. */
static double plain_factor(Span text)
{
    if (!span_take_prefix(&text, "x")) {
        span_take_prefix(&text, "×");
    }
    double factor = 0;
    CellKind kind = cell_parse(text, &factor);
    bool is_plain = cell_is_number(kind) && kind.suffix == SUFFIX_NONE &&
                    (kind.form < CELL_MAYBE_POINT || span_is(span_trim(text), "1.000"));
    return is_plain ? factor : NAN;
}

/* "Values x 10", "V\H (x1000)" and "values per 1000 lm", but not "181 x 100 values". */
static bool has_times_sign(Span text)
{
    static const char *const signs[] = {"x", "×", "*", "/", "per ", "pro "};
    for (size_t at = 0; at < MIN(text.size, (size_t)LONGEST_NOTE_BYTES); at++) {
        Span before = {text.start, at};
        for (size_t i = 0; i < COUNT_OF(signs); i++) {
            Span number = span_skip(text, at);
            if (!span_take_prefix(&number, signs[i]) || span_has_digit(before) ||
                (is_letter(signs[i][0]) && at > 0 && is_letter(text.start[at - 1]))) {
                continue;
            }
            number = span_trim(number);
            bool is_of_values = has_word(before, VALUE_WORDS " " INTENSITY_WORDS " data");
            if (number.size > 0 && is_digit(number.start[0]) &&
                (is_of_values || (signs[i][0] != '/' && span_take_prefix(&number, "10")))) {
                return true;
            }
        }
    }
    return false;
}

/* "Values in % of the peak". */
static bool is_in_percent(Span text)
{
    Span before = span_take_until(&(Span){text.start, text.size}, '%');
    return label_is_percent(text) && has_word(before, VALUE_WORDS " " INTENSITY_WORDS " data");
}

/* Splits a note with no separator, such as "Multiplier 10", into a key and a value. */
static void split_before_number(Span *key, Span *value)
{
    size_t end = 0;
    while (end < value->size && !is_digit(value->start[end])) {
        end++;
    }
    Span words = {value->start, end};
    if (key->size == 0 && end > 0 && is_blank(value->start[end - 1]) &&
        is_made_of(words, MULTIPLIER_WORDS, MULTIPLIER_FILLERS)) {
        *key = span_trim(words);
        *value = span_skip(*value, end);
    }
}

static bool either_has_word(Span key, Span value, const char *words)
{
    return has_word(key, words) || has_word(value, words);
}

static const char *doubt_in(Span key, Span value)
{
    double neutral = has_word(key, "offset") ? 0 : 1;
    if ((either_has_word(key, value, SCALING_WORDS) && span_has_digit(value) &&
         plain_factor(value) != neutral && !has_word(key, OTHER_FACTOR_WORDS)) ||
        has_times_sign(value)) {
        return "a factor or an offset, which is not applied";
    }
    if (is_made_of(value, OTHER_QUANTITY_WORDS,
                   VALUE_WORDS " intensity data map table distribution")) {
        return "another quantity, but the values are taken as they stand";
    }
    if ((either_has_word(key, value, RELATIVE_WORDS) || is_in_percent(value)) &&
        !either_has_word(key, value, NOT_RELATIVE_WORDS)) {
        return "relative values, but they are taken as they stand";
    }
    return either_has_word(key, value, "logarithm*") || span_is_one_of(value, "log log10 db")
               ? "logarithms, but the values are taken as they stand"
               : NULL;
}

void claims_note_scale(Claims *claims, Span key, Span value, size_t line)
{
    split_before_number(&key, &value);
    double factor = plain_factor(value);
    if (factor > 0 && is_made_of(key, MULTIPLIER_WORDS, MULTIPLIER_FILLERS)) {
        claims->factor = claims->factor == 0 || claims->factor == factor ? factor : NAN;
        claims->factor_line = line;
        return;
    }
    const char *doubt = doubt_in(key, value);
    if (doubt && !is_given_by_user(claims)) {
        reading_warn(claims->reading, line, "\"%.*s%s%.*s\" speaks of %s; --scale gives a factor",
                     SPAN_QUOTE(key), key.size ? ": " : "", SPAN_QUOTE(value), doubt);
    }
}

bool claims_settle_factor(Claims *claims)
{
    Reading *reading = claims->reading;
    double stated = claims->factor == 0 ? 1 : claims->factor;
    claims->factor = is_given_by_user(claims) ? 1 : stated;
    if (isnan(claims->factor)) {
        return reading_fail(reading, claims->factor_line,
                            "the file states two factors; give the right one with --scale");
    }
    if (claims->factor != 1) {
        reading_warn(reading, claims->factor_line,
                     "multiplied the values by the stated factor of %g; --scale replaces it",
                     stated);
    } else if (stated != 1 && stated != reading->options->corrections.scale) {
        reading_warn(reading, claims->factor_line, "--scale replaces the factor that is stated");
    }
    return true;
}
