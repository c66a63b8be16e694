#include "formats/tables/cells/csv_units.h"

#include "base/maths.h"
#include "formats/base/cell.h"
#include "formats/base/words.h"
#include "formats/tables/cells/vocabulary.h"

#define DIGITS "0123456789"
/* What an instrument gives before it is calibrated, and other quantities than intensity. */
#define RAW_UNITS                                                                                  \
    "% counts count adu digits a.u. a.u mv uv µv mw uw µw ma ua µa lm nm °c °f db kelvin hz ms"
#define RAW_LETTERS "v w a k s"
/* "at 25 m", "bei 25 m". */
#define AT_WORDS "at bei auf a"
/* Other lengths than the one from the lamp to the sensor. */
#define OTHER_LENGTH_WORDS "between mounted mounting heightground focal lamps spacing"

/* A word, and the text on either side of it with no blanks between. */
typedef struct Word {
    Span before, text, after;
} Word;

/* `take` splits off the next word, by the rules for headings or for sentences. */
static bool next_word(Span whole, Span *rest, Span (*take)(Span *), Word *word)
{
    word->text = take(rest);
    word->before = span_trim((Span){whole.start, (size_t)(word->text.start - whole.start)});
    word->after = span_trim(*rest);
    return word->text.size > 0;
}

static bool starts_with_one_of(Span text, const char *characters)
{
    return text.size > 0 && strchr(characters, text.start[0]);
}

static bool ends_with_one_of(Span text, const char *characters)
{
    return text.size > 0 && strchr(characters, text.start[text.size - 1]);
}

static Span without_final_number(Span text)
{
    while (ends_with_one_of(text, DIGITS " .,^*xX")) {
        text.size--;
    }
    return text;
}

static bool ends_with_in(Span text)
{
    Span last = {text.start + text.size, 0};
    while (last.size < text.size && !is_blank(last.start[-1])) {
        last = (Span){last.start - 1, last.size + 1};
    }
    return word_is_one_of(last, IN_WORDS);
}

static Unit unit_of_word(Span word)
{
    if (word_is_one_of(word, "cd candela candelas candele kandela кд カンデラ 坎德拉")) {
        return UNIT_CD;
    }
    if (word_is_one_of(word, "lx lux luks лк люкс* ルクス 勒克斯")) {
        return UNIT_LX;
    }
    if (span_is_one_of(word, "kcd kilocandela kilocandelas")) {
        return UNIT_KCD;
    }
    if (span_is_one_of(word, "mcd millicandela millicandelas")) {
        return UNIT_MCD;
    }
    bool is_other = word_is_one_of(
        word, "klx klux kilolux mlx mlux millilux fc footcandle* candles nit nits klm sr клм ккд");
    return is_other ? UNIT_OTHER : UNIT_UNSTATED;
}

/* "cd/m²", "cd x 100", "[1000 cd]" and "in 100 cd" are not plain candela. */
static bool is_modified(Word word)
{
    Span factor = word.after;
    if (span_take_prefix(&factor, "x") || span_take_prefix(&factor, "×")) {
        return starts_with_one_of(span_trim(factor), DIGITS);
    }
    Span lead = without_final_number(word.before);
    bool has_factor = ends_with_one_of(word.before, DIGITS) &&
                      (ends_with_one_of(lead, "[(") || ends_with_in(lead));
    return has_factor || starts_with_one_of(word.after, "/*");
}

static Unit unit_of(Word word)
{
    Unit unit = unit_of_word(word.text);
    return unit != UNIT_UNSTATED && is_modified(word) ? UNIT_OTHER : unit;
}

/* Two units contradict each other. */
static Unit joined(Unit a, Unit b)
{
    if (a == UNIT_UNSTATED || b == UNIT_UNSTATED) {
        return MAX(a, b);
    }
    return a == b ? a : UNIT_OTHER;
}

Span label_bracket(Span label)
{
    if (!span_take_suffix(&label, "]") && !span_take_suffix(&label, ")")) {
        return span_of("");
    }
    while (span_has(label, '[') || span_has(label, '(')) {
        label = span_skip(label, 1);
    }
    return span_trim(label);
}

/* "Signal [mV]", "counts" and "(%)". A letter needs square brackets: "LED (W)" is a white one. */
static bool ends_with_raw_unit(Span label)
{
    Span inner = label_bracket(label).size > 0 ? label_bracket(label) : span_trim(label);
    return span_is_one_of(inner, RAW_UNITS) ||
           (ends_with_one_of(label, "]") && span_is_one_of(inner, RAW_LETTERS));
}

Unit declared_unit(Span value)
{
    /* A "Unit" line may also refer to a time or a temperature, which says nothing about the
     * values. */
    if (span_is_one_of(value, "s ms k kelvin °c °f nm hz")) {
        return UNIT_UNSTATED;
    }
    return span_is_one_of(value, RAW_LETTERS) ? UNIT_OTHER : label_unit(value);
}

double unit_cd_per_value(Unit unit, double distance_m)
{
    switch (unit) {
    case UNIT_KCD:
        return 1000;
    case UNIT_MCD:
        return 0.001;
    case UNIT_LX:
        return square(distance_m);
    case UNIT_OTHER:
        return 0;
    default:
        return 1;
    }
}

bool label_denies_degrees(Span label)
{
    Word word;
    for (Span rest = label; next_word(label, &rest, take_heading_word, &word);) {
        bool is_inches = span_is(word.text, "in") && word.after.size <= 1 && word.before.size > 0;
        bool is_distance = ends_with_one_of(word.before, DIGITS); /* "lux at 25 m" */
        if (!is_distance && (is_inches || word_is_one_of(word.text, NOT_DEGREES))) {
            return true;
        }
    }
    return false;
}

bool label_scales_degrees(Span label)
{
    Span unit = label_bracket(label);
    return span_take_prefix(&unit, "0.") || span_take_prefix(&unit, "0,") ||
           span_take_prefix(&unit, "1/") || span_take_prefix(&unit, "x1") ||
           span_has(label_bracket(label), '*') || span_has(label_bracket(label), '/');
}

Unit label_named_unit(Span label)
{
    if (span_is(label_bracket(label), "lm/sr") || span_is(label, "lm/sr")) {
        return UNIT_CD;
    }
    if (ends_with_raw_unit(label)) {
        return UNIT_OTHER;
    }
    Unit unit = UNIT_UNSTATED;
    Word word;
    for (Span rest = label; next_word(label, &rest, take_heading_word, &word);) {
        bool is_times = span_is(word.text, "x") && starts_with_one_of(word.after, DIGITS) &&
                        ends_with_one_of(word.before, "[(");
        bool follows_factor = unit_of(word) != UNIT_UNSTATED && word.before.size > 0 &&
                              without_final_number(word.before).size == 0;
        unit = joined(unit, is_times || follows_factor ? UNIT_OTHER : unit_of(word));
    }
    return unit;
}

bool label_is_percent(Span label)
{
    Span before = span_trim(span_take_until(&(Span){label.start, label.size}, '%'));
    return span_has(label, '%') && !ends_with_one_of(before, DIGITS);
}

/* "I/Imax" and "E/E0". */
static bool is_ratio(Span label)
{
    span_take_until(&label, '/');
    return is_made_of(label, "imax emax max peak ipeak", "i e") ||
           span_is_one_of(span_trim(label), "i0 e0");
}

Unit label_unit(Span label)
{
    Unit unit = label_named_unit(label);
    if (unit != UNIT_UNSTATED) {
        return unit;
    }
    if (has_word(label, RELATIVE_WORDS) || is_ratio(label) || label_is_percent(label)) {
        return UNIT_RELATIVE;
    }
    if (has_word(label, OTHER_QUANTITY_WORDS " log flux lichtstrom lumen lumens")) {
        return UNIT_OTHER;
    }
    return has_word(label, ILLUMINANCE_WORDS) ? UNIT_LX : UNIT_UNSTATED;
}

/* "45 kcd", "Peak (kcd) 45" and "CD391". */
static bool belongs_to_number(Word word)
{
    if (ends_with_one_of(word.before, DIGITS)) {
        return !is_modified(word);
    }
    double unused = 0;
    if (starts_with_one_of(word.after, "])")) {
        return cell_is_number(cell_parse(span_skip(word.after, 1), &unused));
    }
    return word.after.start == word.text.start + word.text.size &&
           starts_with_one_of(word.after, DIGITS);
}

static bool is_statement(Word word)
{
    Span rest = word.after;
    return (word.before.size == 0 && word.after.size == 0) || ends_with_in(word.before) ||
           ends_with_one_of(word.before, "[(/") || starts_with_one_of(word.after, "@") ||
           word_is_one_of(take_word(&rest), AT_WORDS " " VALUE_WORDS);
}

UnitClaim sentence_unit(Span text)
{
    UnitClaim claim = {0};
    Word word;
    for (Span rest = text; next_word(text, &rest, take_word, &word);) {
        Unit unit = word_is_one_of(word.text, ILLUMINANCE_WORDS) ? UNIT_LX : unit_of(word);
        if (unit != UNIT_UNSTATED && !belongs_to_number(word)) {
            Certainty certainty = is_statement(word) ? CERTAINTY_STATED : CERTAINTY_MENTIONED;
            claim = (UnitClaim){joined(claim.unit, unit), MAX(claim.certainty, certainty)};
        }
    }
    return claim;
}

static double metres_per(Span word)
{
    static const struct {
        const char *words;
        double metres;
    } units[] = {{"m meter meters metre metres metri metros м", 1},
                 {"cm", 0.01},
                 {"mm", 0.001},
                 {"ft feet foot", 0.3048},
                 {"in inch inches", 0.0254}};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (word_is_one_of(word, units[i].words)) {
            return units[i].metres;
        }
    }
    return 0;
}

/* `unit_m` applies to a number with no unit after it. If it is 0, a unit is required. */
static double leading_length_m(Span text, double unit_m)
{
    Span rest = span_trim(text);
    Span number = {rest.start, 0};
    for (; starts_with_one_of(rest, DIGITS ".,"); rest = span_skip(rest, 1)) {
        number.size++;
    }
    double value = 0;
    CellKind kind = cell_parse(number, &value);
    bool runs_on = starts_with_one_of(span_trim(rest), DIGITS "'-/"); /* "25 000 mm" */
    Span word = take_word(&rest);
    unit_m = word.size > 0 ? metres_per(word) : unit_m;
    if (!cell_is_number(kind) || unit_m == 0) {
        return 0;
    }
    bool may_be_thousands = kind.form >= CELL_MAYBE_POINT && unit_m < 0.1;
    return runs_on || may_be_thousands || value * unit_m > 1000 ? NAN : value * unit_m;
}

double pair_distance_m(Span key, Span value)
{
    if (!has_word(key, DISTANCE_WORDS) || has_word(key, OTHER_LENGTH_WORDS)) {
        return 0;
    }
    /* The last unit counts, so that "distance in m" is not in inches. */
    double unit_m = 1;
    for (Span word; (word = take_word(&key)).size > 0;) {
        bool is_preposition = span_is(word, "in") && !starts_with_one_of(key, "])");
        unit_m = metres_per(word) > 0 && !is_preposition ? metres_per(word) : unit_m;
    }
    return leading_length_m(value, unit_m);
}

double sentence_distance_m(Span text)
{
    double found_m = 0;
    bool is_other_length = false;
    for (size_t i = 0; i < text.size; i++) {
        Span rest = span_skip(text, i);
        bool starts_word =
            (is_letter(text.start[i]) || span_take_prefix(&(Span){rest.start, rest.size}, "à")) &&
            (i == 0 || !is_letter(text.start[i - 1]));
        Span word = starts_word ? take_word(&rest) : span_of("");
        is_other_length |= span_is_one_of(word, OTHER_LENGTH_WORDS);
        if (text.start[i] == '@' || word_is_one_of(word, AT_WORDS " " DISTANCE_WORDS)) {
            double length_m = leading_length_m(span_skip(rest, !starts_word), 0);
            if (length_m != 0 && !is_other_length) {
                found_m = found_m == 0 || found_m == length_m ? length_m : NAN;
            }
            is_other_length &= length_m == 0;
        }
    }
    return found_m;
}
