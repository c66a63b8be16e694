/* Finds the factor from a table's values to candela, from the options, the headings and the
 * notes. */
#include "base/maths.h"
#include "formats/base/words.h"
#include "formats/tables/cells/claims.h"
#include "formats/tables/cells/csv_label.h"
#include "formats/tables/cells/vocabulary.h"

static bool lux_factor(Claims *claims, Span heading, size_t line, double *cd_per_value)
{
    double distance_m = claims->reading->options->csv.distance_m;
    if (distance_m == 0) {
        claims_note_distance(claims, sentence_distance_m(heading), line);
        distance_m = claims->distance_m;
    }
    if (isnan(distance_m)) {
        return reading_fail(claims->reading, claims->distance_line,
                            "the measuring distance is unclear; give it with --distance METRES");
    }
    claims->reading->heeded |= HEEDED_DISTANCE;
    *cd_per_value = claims->factor * unit_cd_per_value(UNIT_LX, distance_m);
    return distance_m > 0 ||
           reading_fail(claims->reading, line,
                        "the values are in lux, but at no stated distance; give --distance METRES");
}

static void doubt_candela(const Claims *claims, Span heading, size_t line)
{
    if (claims->distance_m != 0 && !has_word(heading, "i iv " INTENSITY_WORDS)) {
        reading_warn(claims->reading, line,
                     "the file states a distance but no unit, and is read as cd; --unit lx or "
                     "--unit cd settles it");
    } else if (!label_is_understood(heading)) {
        reading_warn(claims->reading, line,
                     "\"%.*s\" names no unit that is known, and is read as cd; --unit cd settles "
                     "it, or for lux --distance",
                     SPAN_QUOTE(heading));
    }
}

/* For values whose own heading names no unit. */
static Unit unit_from_notes(const Claims *claims, Span heading, size_t line)
{
    Reading *reading = claims->reading;
    UnitClaim noted = claims->unit;
    bool is_called_e = label_role(heading) == ROLE_VALUE && has_word(heading, "e ev");
    bool suggests_lux = reading->options->csv.distance_m > 0 || is_called_e;
    if (noted.certainty == CERTAINTY_DECLARED || noted.unit == UNIT_CD) {
        return noted.unit;
    }
    if (suggests_lux && (noted.unit == UNIT_UNSTATED || noted.unit == UNIT_LX)) {
        return UNIT_LX;
    }
    if (noted.certainty == CERTAINTY_MENTIONED || noted.unit == UNIT_OTHER) {
        return UNIT_OTHER;
    }
    if (noted.certainty == CERTAINTY_STATED) {
        reading_warn(reading, claims->unit_line,
                     "took the values' unit from this line; --unit says otherwise");
        return noted.unit;
    }
    doubt_candela(claims, heading, line);
    return UNIT_CD;
}

static Unit unit_of_values(Claims *claims, Span heading, size_t line)
{
    Unit unit = claims->reading->options->csv.unit;
    unit = unit ? unit : label_unit(heading);
    /* A heading that names only the quantity, such as "Illuminance", takes its unit from a note
     * such as "Unit: klx". */
    bool yields = !claims->reading->options->csv.unit && unit == UNIT_LX &&
                  claims->unit.certainty == CERTAINTY_DECLARED && !has_word(heading, "lx lux");
    return unit == UNIT_UNSTATED || yields ? unit_from_notes(claims, heading, line) : unit;
}

bool claims_cd_per_value(Claims *claims, Span heading, size_t line, double *cd_per_value)
{
    const ReadOptions *options = claims->reading->options;
    Unit unit = unit_of_values(claims, heading, line);
    if (unit == UNIT_OTHER) {
        return reading_fail(claims->reading, line,
                            "the values' unit is unclear or is not cd, kcd, mcd or lx; name it "
                            "with --unit, and use --scale for any other factor");
    }
    if (unit == UNIT_RELATIVE && options->corrections.scale == 0 && claims->factor == 1) {
        return reading_fail(claims->reading, line,
                            "the values are relative; give the candela that 1 stands for with "
                            "--scale, or --unit cd if they are candela");
    }
    if (unit != UNIT_RELATIVE && !options->csv.unit) {
        claims_note_scale(claims, span_of(""), heading, line);
    }
    if (unit == UNIT_LX) {
        return lux_factor(claims, heading, line, cd_per_value);
    }
    if (options->csv.distance_m > 0) {
        reading_warn(claims->reading, line,
                     "the values are intensities, so --distance is not used");
    }
    *cd_per_value = claims->factor * unit_cd_per_value(unit, 0);
    return true;
}
