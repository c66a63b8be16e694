#include "formats/tables/cells/claims.h"

#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/vocabulary.h"

/* "Current unit: mA" is not about the table. */
#define OTHER_UNIT_WORDS "current voltage power flux *strom* *spannung* temperatur* time"
#define QUANTITY_KEYS                                                                              \
    VALUE_WORDS " quantity data type measurement measured measurand mode *grose *grosse *groesse " \
                "grandeur grandezza magnitud long standard name description"

void claims_note_distance(Claims *claims, double distance_m, size_t line)
{
    if (distance_m != 0) {
        bool contradicts = claims->distance_m != 0 && claims->distance_m != distance_m;
        claims->distance_m = contradicts ? NAN : distance_m;
        claims->distance_line = line;
    }
}

void claims_note_unit(Claims *claims, UnitClaim claim, size_t line)
{
    if (claim.certainty > claims->unit.certainty) {
        claims->unit = claim;
        claims->unit_line = line;
    } else if (claim.certainty == claims->unit.certainty && claim.unit != claims->unit.unit) {
        claims->unit.unit = UNIT_OTHER;
    }
}

static bool is_free_text(Span key)
{
    return key.size == 0 || span_is_one_of(key, "title comment");
}

static UnitClaim pair_unit(Span key, Span value)
{
    if (is_free_text(key)) {
        return sentence_unit(value);
    }
    if (has_word(key, UNIT_WORDS) && !has_word(key, OTHER_UNIT_WORDS " under") &&
        declared_unit(value) != UNIT_UNSTATED) {
        return (UnitClaim){declared_unit(value), CERTAINTY_DECLARED};
    }
    UnitClaim claim = sentence_unit(value);
    if (is_made_of(key, QUANTITY_KEYS, "") && claim.certainty < CERTAINTY_STATED &&
        has_word(value, ILLUMINANCE_WORDS " " OTHER_QUANTITY_WORDS)) {
        return (UnitClaim){label_unit(value), CERTAINTY_STATED};
    }
    /* In "Peak [kcd]: 45" the unit is that of the number. */
    if (claim.certainty < CERTAINTY_STATED && (value.size == 0 || is_letter(value.start[0]))) {
        claim = sentence_unit(key);
    }
    return claim.certainty == CERTAINTY_STATED ? claim : (UnitClaim){0};
}

static void doubt_unknown_unit(Claims *claims, Span key, Span value, size_t line)
{
    bool is_of_values = is_made_of(key, UNIT_WORDS, VALUE_WORDS " " INTENSITY_WORDS " data of de");
    if (is_of_values && value.size > 0 && !claims->reading->options->csv.unit &&
        !has_word(value, DEGREE_WORDS " " NOT_DEGREES) && !span_is(value, "°")) {
        reading_warn(claims->reading, line,
                     "\"%.*s\" is no unit that is known, and is passed over; --unit names one",
                     SPAN_QUOTE(value));
    }
}

void claims_note(Claims *claims, Span key, Span value, size_t line)
{
    UnitClaim claim = pair_unit(key, value);
    claims_note_unit(claims, claim, line);
    if (claim.certainty == CERTAINTY_NONE) {
        doubt_unknown_unit(claims, key, value, line);
    }
    claims_note_distance(claims, pair_distance_m(key, value), line);
    if (claim.unit == UNIT_LX || is_free_text(key)) {
        claims_note_distance(claims, sentence_distance_m(value), line);
    }
    if (claim.unit != UNIT_RELATIVE) {
        claims_note_scale(claims, key, value, line);
    }
    claims_note_angles(claims, key, value, line);
}
