#include "tools/lab/studies/dossier/dossier_summary.h"

#include "formats/base/choice.h"
#include "tools/lab/check/check_words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_NAMED_TESTS = 4
};

static void say_tests_with(Buffer *out, const JudgedBeam *judged, Verdict verdict, const char *lead)
{
    size_t count = 0;
    for (size_t i = 0; i < judged->rules->test_count; i++) {
        if (judged->result.tests[i].verdict == verdict && count++ < MOST_NAMED_TESTS) {
            buffer_printf(out, "%s%s", count == 1 ? lead : ", ", judged->rules->tests[i].name);
        }
    }
    if (count > MOST_NAMED_TESTS) {
        buffer_printf(out, " and %zu more", count - MOST_NAMED_TESTS);
    }
    buffer_add_text(out, count > 0 ? ". " : "");
}

static Sentence remark_on(const JudgedBeam *judged, Sentence allowances)
{
    Buffer text = {0};
    say_tests_with(&text, judged, VERDICT_FAIL, "Fails ");
    say_tests_with(&text, judged, VERDICT_NOT_COVERED, "The scan does not cover ");
    buffer_add_text(&text, allowances.text);
    if (text.count > 0 && !allowances.text[0]) {
        buffer_truncate(&text, text.count - 1); /* the last space */
    }
    Sentence remark;
    snprintf(remark.text, sizeof remark.text, "%s", buffer_text(&text));
    buffer_free(&text);
    return remark;
}

/* The beam of the lamps from `first` to `last`. A lamp with one source has only the one beam. */
static Title beam_words(const CheckedLamp *first, const CheckedLamp *last)
{
    const Lamp *lamp = first->chosen->lamp;
    const char *label = first->chosen->label;
    bool differ = strcmp(label, last->chosen->label) != 0;
    if (!differ && lamp->sources.count == 1 && lamp->modes.count == 0) {
        return (Title){"whole lamp"};
    }
    Title title;
    snprintf(title.text, sizeof title.text, "%s%s%s", label, differ ? " and " : "",
             differ ? last->chosen->label : "");
    return title;
}

static SummaryRow row_of_candela(const Findings *findings, size_t number)
{
    const JudgedBeam *judged = &findings->judged[number];
    const TestResult *tightest = check_tightest_test(&judged->result, judged->rules);
    Sentence allowances = check_allowance_sentence(judged->rules, &judged->result);
    bool is_half_sum = findings->judged_count < findings->lamp_count;
    return (SummaryRow){
        .lamp = judged->heading,
        .beam = beam_words(&findings->lamps[number], &findings->lamps[is_half_sum ? 1 : number]),
        .tightest = tightest ? judged->rules->tests[tightest - judged->result.tests].name : "",
        .margin = tightest ? tightest->allowed.margin : NAN,
        .verdict = judged->result.verdict,
        .is_in_doubt = judged->result.verdict == VERDICT_PASS && allowances.text[0],
        .remark = remark_on(judged, allowances),
    };
}

static SummaryRow row_of_colour(const CheckedLamp *lamp)
{
    const ColourResult *colour = &lamp->colour;
    SummaryRow row = {lamp->heading, beam_words(lamp, lamp), "Colour", NAN, colour->verdict};
    snprintf(row.remark.text, sizeof row.remark.text, "Judged as %s.", colour->region->title);
    return row;
}

CheckSummary check_summary(const Findings *findings)
{
    CheckSummary summary = {0};
    for (size_t i = 0; i < findings->judged_count; i++) {
        summary.rows[summary.count++] = row_of_candela(findings, i);
    }
    for (size_t i = 0; i < findings->lamp_count; i++) {
        if (findings->lamps[i].colour.region) {
            summary.rows[summary.count++] = row_of_colour(&findings->lamps[i]);
        }
    }
    return summary;
}

/* The IIHS gives distances, and no grade. */
static void say_straight_reach(Buffer *out, const Rating *rating)
{
    buffer_add_text(out, "No grade. 5 lx on the straight's left and right edge:");
    for (RatedRole role = 0; role < RATED_ROLE_COUNT; role++) {
        const RatedBeam *beam = &rating->beams[role];
        if (beam->pair.left) {
            const double *edge_m = beam->visibility[0].edge_m;
            bool follows_low = role == RATED_HIGH && rating->beams[RATED_LOW].pair.left;
            buffer_printf(out, "%s %.1f m and %.1f m (%s)", follows_low ? ";" : "", edge_m[0],
                          edge_m[1], role == RATED_LOW ? "low" : "high");
        }
    }
}

Sentence rating_summary(const Rating *rating)
{
    Buffer text = {0};
    if (rating->kind == RATING_IIHS) {
        say_straight_reach(&text, rating);
    }
    buffer_add_text(&text, rating->result);
    bool has_whole_result = text.count > 0;
    for (size_t i = 0; !has_whole_result && i < rating->table_count; i++) {
        const RatingTable *table = &rating->tables[i];
        if (table->result[0]) {
            buffer_printf(&text, "%s%s: %s", text.count > 0 ? "; " : "", table->title,
                          table->result);
        }
    }
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s", buffer_text(&text));
    buffer_free(&text);
    return sentence;
}

Span rating_scheme_name(const Rating *rating)
{
    return choice_name(RATING_NAMES, (int)rating->kind);
}

Sentence dossier_data_sentence(const Dossier *dossier)
{
    bool is_corrected = false;
    for (size_t i = 0; i < dossier->checks.count; i++) {
        is_corrected |= histories_have_corrections(&dossier->checks.items[i].findings->histories);
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        is_corrected |= histories_have_corrections(&dossier->ratings.items[i].rating->histories);
    }
    Sentence sentence = {"As measured, with no corrections"};
    if (is_corrected) {
        snprintf(sentence.text, sizeof sentence.text, "With the corrections that section %zu lists",
                 dossier->checks.count + dossier->ratings.count + 1);
    }
    return sentence;
}

Sentence dossier_tally_sentence(const Dossier *dossier)
{
    size_t counts[VERDICT_FAIL + 1] = {0};
    for (size_t i = 0; i < dossier->checks.count; i++) {
        counts[findings_verdict(dossier->checks.items[i].findings)]++;
    }
    Buffer text = {0};
    buffer_printf(&text, "Rule sets passed: %zu of %zu", counts[VERDICT_PASS],
                  dossier->checks.count);
    if (counts[VERDICT_FAIL] > 0) {
        buffer_printf(&text, "; failed: %zu", counts[VERDICT_FAIL]);
    }
    if (counts[VERDICT_NOT_COVERED] > 0) {
        buffer_printf(&text, "; not covered by the measurements: %zu", counts[VERDICT_NOT_COVERED]);
    }
    buffer_add_text(&text, ".");
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        const Rating *rating = dossier->ratings.items[i].rating;
        if (rating->has_failed) {
            buffer_add_text(&text, " The track test fails.");
        } else if (rating->is_partial) {
            buffer_add_text(&text, " Only a part of the track test was driven.");
        }
    }
    if (dossier->doubts.count > 0) {
        buffer_printf(&text, " Warnings: %zu.", dossier->doubts.count);
    }
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%s", buffer_text(&text));
    buffer_free(&text);
    return sentence;
}
