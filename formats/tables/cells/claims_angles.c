/* Notes about the angles: the goniometer's type, their unit, and which way they count. */
#include "formats/base/words.h"
#include "formats/tables/cells/claims.h"
#include "formats/tables/cells/vocabulary.h"

#define TYPE_WORDS "*type *typ tipo тип"
#define GONIOMETER_WORDS                                                                           \
    "gonio* гонио* photometri* photometry fotometri* geometr* coordinate* coordonnees coordenad* " \
    "koordinat* *system planes ebenen cie ies"
#define TYPE_FILLERS TYPE_WORDS " " ANGLE_WORDS " of de du di del measurement data table plane"
/* With these words, a note may describe the data before a conversion, and not this table. */
#define HISTORY_WORDS "convert* transform* from original* umgerechnet konvertiert not nicht"
#define OTHER_TYPE_WORDS                                                                           \
    "lamp lamps headlamp bulb led connector socket usb uncertainty thermocouple lampentyp sample"

/* The letters A, B and C in a note that may name a type of goniometer. */
typedef struct TypeMention {
    char letter; /* 0 for none, and '?' for several */
    bool is_plain;
} TypeMention;

static char type_letter(Span word)
{
    return (char)(span_is_one_of(word, "a b c") ? to_lower(word.start[0]) : 0);
}

static void mention(TypeMention *found, char letter, bool is_plain)
{
    found->letter = (char)(found->letter == 0 || found->letter == letter ? letter : '?');
    found->is_plain |= is_plain;
}

/* "type B", "B-beta", "C planes" and "gamma/C". */
static void find_types(TypeMention *found, Span text, bool is_of_goniometer)
{
    Span last = take_heading_word(&text);
    for (Span word; (word = take_heading_word(&text)).size > 0; last = word) {
        char before = type_letter(last);
        bool is_hyphened = last.start[last.size] == '-';
        if (type_letter(word) && word_is_one_of(last, TYPE_WORDS " cie ies")) {
            mention(found, type_letter(word), is_of_goniometer);
        } else if ((before == 'c' && word_is_one_of(word, "gamma γ")) ||
                   (type_letter(word) == 'c' && word_is_one_of(last, "gamma γ")) ||
                   span_is(word, "Cγ")) {
            mention(found, 'c', true);
        } else if (before && (before != 'a' || is_hyphened) &&
                   word_is_one_of(word, "beta β alpha α plane planes ebene ebenen")) {
            mention(found, before, true);
        } else if (before && (before != 'a' || is_hyphened) &&
                   word_is_one_of(word, "type typ gonio*")) {
            mention(found, before, is_of_goniometer);
        }
    }
}

static TypeMention type_in(Span key, Span value)
{
    bool is_of_goniometer = has_word(key, GONIOMETER_WORDS) || has_word(value, GONIOMETER_WORDS);
    TypeMention found = {0};
    if (!is_of_goniometer &&
        (has_word(key, OTHER_TYPE_WORDS) || has_word(value, OTHER_TYPE_WORDS))) {
        return found;
    }
    Span rest = value;
    char letter = type_letter(take_word(&rest));
    bool stands_alone =
        letter &&
        (value.size == 1 || (to_lower(value.start[0]) == letter && span_take_prefix(&rest, " (")));
    if (stands_alone && (is_of_goniometer || is_made_of(key, TYPE_WORDS, TYPE_FILLERS))) {
        mention(&found, letter, is_of_goniometer);
    }
    /* IES numbers the types: 1 is C, 2 is B and 3 is A. */
    if (span_is_one_of(value, "1 2 3") && has_word(key, "photometric") && has_word(key, "type")) {
        mention(&found, (char)('c' - (value.start[0] - '1')), true);
    }
    find_types(&found, key, is_of_goniometer);
    find_types(&found, value, is_of_goniometer);
    found.is_plain &= !has_word(key, HISTORY_WORDS) && !has_word(value, HISTORY_WORDS);
    return found;
}

static void note_type(Claims *claims, Span key, Span value, size_t line)
{
    TypeMention found = type_in(key, value);
    if (found.letter == 0 || claims->reading->options->csv.geometry_is_given) {
        return;
    }
    if (found.is_plain && found.letter != '?') {
        bool agrees = claims->goniometer == 0 || claims->goniometer == found.letter;
        claims->goniometer = (char)(agrees ? found.letter : '?');
        claims->goniometer_line = line;
    } else if (found.letter != 'a') {
        reading_warn(claims->reading, line,
                     "\"%.*s%s%.*s\" may mean angles of type B, or C and gamma, and is not "
                     "obeyed; --csv-geometry a or b settles it",
                     SPAN_QUOTE(key), key.size ? ": " : "", SPAN_QUOTE(value));
    }
}

/* "Angle unit: rad", "Angles: mrad" and "all angles in radians". */
static bool denies_degrees(Span key, Span value)
{
    bool is_radians = word_is_one_of(value, OTHER_ANGLE_UNITS);
    if (has_word(key, UNIT_WORDS)) {
        return is_radians ||
               (has_word(key, ANGLE_WORDS " axis h v x y") && label_denies_degrees(value));
    }
    if (is_radians && is_made_of(key, ANGLE_WORDS " h v", "")) {
        return true;
    }
    bool is_of_angles = has_word(value, ANGLE_WORDS " h v") &&
                        !has_word(value, "resolution step steps accuracy divergence");
    Span last = take_word(&value);
    for (Span word; is_of_angles && (word = take_word(&value)).size > 0; last = word) {
        if (word_is_one_of(last, IN_WORDS " im") && word_is_one_of(word, OTHER_ANGLE_UNITS)) {
            return true;
        }
    }
    return false;
}

/* "H positive to the left", or "up is negative". */
static bool reverses_sign(Span key, Span clause)
{
    bool is_positive = has_word(key, "positi*") && !has_word(key, "position*");
    is_positive |= has_word(clause, "positiv* positif");
    bool is_negative = has_word(key, "negati*") || has_word(clause, "negativ* negatif");
    bool names_minus = has_word(clause, LEFT_WORDS " " DOWN_WORDS " downward* leftward*");
    bool names_plus = has_word(clause, RIGHT_WORDS " " UP_WORDS " upward* rightward*");
    return is_positive != is_negative && names_minus != names_plus && is_positive == names_minus;
}

static void note_signs(Claims *claims, Span key, Span value, size_t line)
{
    const Corrections *corrections = &claims->reading->options->corrections;
    while (value.size > 0 && !corrections->flip_h && !corrections->flip_v) {
        Span clause = span_take_until(&value, span_has(value, ';') ? ';' : ',');
        if (reverses_sign(key, clause)) {
            reading_warn(claims->reading, line,
                         "H is taken as positive to the right and V upward, whatever \"%.*s\" "
                         "says; --flip-h and --flip-v mirror them",
                         SPAN_QUOTE(span_trim(clause)));
            return;
        }
    }
}

void claims_note_angles(Claims *claims, Span key, Span value, size_t line)
{
    note_type(claims, key, value, line);
    note_signs(claims, key, value, line);
    if (denies_degrees(key, value)) {
        claims->denies_degrees = true;
        claims->denial_line = line;
    }
}

bool fail_as_type_c(Reading *reading, size_t line)
{
    return reading_fail(reading, line,
                        "a table of C planes and gamma angles (or phi and theta) does not mean H "
                        "and V in degrees; it is read as type C from IES or LDT, or from a CSV "
                        "whose headings are \"C\" and \"gamma\"");
}

bool claims_settle_angles(Claims *claims, Geometry *geometry)
{
    Reading *reading = claims->reading;
    if (claims->denies_degrees) {
        return reading_fail(reading, claims->denial_line, "the angles are not in degrees");
    }
    if (claims->goniometer == 'c' && !claims->takes_type_c) {
        return fail_as_type_c(reading, claims->goniometer_line);
    }
    *geometry = claims->goniometer == 'b' ? GEOMETRY_B : reading->options->csv.geometry;
    if (claims->goniometer == 'b') {
        reading_warn(reading, claims->goniometer_line,
                     "took the angles as type B, as stated; --csv-geometry a says otherwise");
    }
    return claims->goniometer != '?' ||
           reading_fail(reading, claims->goniometer_line,
                        "the file states two types of goniometer; settle it with --csv-geometry");
}
