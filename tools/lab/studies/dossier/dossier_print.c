#include "tools/lab/studies/dossier/dossier_print.h"

#include "formats/base/text.h"
#include "tools/lab/check/check_print.h"
#include "tools/lab/check/check_table.h"
#include "tools/lab/studies/dossier/dossier_summary.h"

#include <math.h>
#include <stdio.h>

static void describe_row(Buffer *out, const SummaryRow *row)
{
    buffer_printf(out, "    %-11s  %s, %s", verdict_name(row->verdict), row->lamp, row->beam.text);
    if (!isnan(row->margin)) {
        buffer_printf(out, ": the least margin is %s, at %s", margin_words(row->margin).text,
                      row->tightest);
    } else if (row->tightest[0]) {
        buffer_printf(out, ": %s", row->tightest);
    }
    buffer_add_text(out, "\n");
    if (row->remark.text[0]) {
        buffer_printf(out, "    %-11s  %s\n", "", row->remark.text);
    }
}

/* A path may hold any bytes. */
static void describe_fact(Buffer *out, const char *key, const char *value)
{
    char *clean = text_clean_copy(span_of(value));
    buffer_printf(out, "%s: %s\n", key, clean ? clean : "");
    free(clean);
}

void dossier_as_text(Buffer *out, const Dossier *dossier)
{
    buffer_printf(out, "%s\nChecked on %s.\n", dossier->title, dossier->date.text);
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        describe_fact(out, dossier_lamp_heading(dossier, side),
                      dossier_lamp_sentence(dossier, side).text);
    }
    for (size_t i = 0; i < dossier->checks.count; i++) {
        const Findings *findings = dossier->checks.items[i].findings;
        buffer_printf(out, "\n%s\n", findings->rules->title);
        CheckSummary summary = check_summary(findings);
        for (size_t k = 0; k < summary.count; k++) {
            describe_row(out, &summary.rows[k]);
        }
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        const Rating *rating = dossier->ratings.items[i].rating;
        buffer_printf(out, "\n%s\n    %s\n", rating->title, rating_summary(rating).text);
    }
    buffer_add_text(out, "\n");
    for (size_t i = 0; i < dossier->doubts.count; i++) {
        const Doubt *doubt = &dossier->doubts.items[i];
        buffer_printf(out, "Warning (%s): %s\n", buffer_text(&doubt->about), doubt->text);
    }
    buffer_printf(out, "Verdict: %s. %s\n\n" CHECK_DISCLAIMER "\n",
                  verdict_name(dossier_verdict(dossier)), dossier_tally_sentence(dossier).text);
}

static json_t *checks_as_json(const Dossier *dossier)
{
    json_t *checks = json_array();
    for (size_t i = 0; i < dossier->checks.count; i++) {
        const DossierCheck *check = &dossier->checks.items[i];
        json_t *json = check_as_json(check->findings);
        json_object_set_new(json, "name", json_clean_string(check->rules_name));
        json_array_append_new(checks, json);
    }
    return checks;
}

json_t *dossier_as_json(const Dossier *dossier)
{
    json_t *ratings = json_object();
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        const DossierRating *rated = &dossier->ratings.items[i];
        Span scheme = rating_scheme_name(rated->rating);
        json_object_setn(ratings, scheme.start, scheme.size, rated->json);
    }
    json_t *warnings = json_array();
    Buffer text = {0};
    for (size_t i = 0; i < dossier->doubts.count; i++) {
        const Doubt *doubt = &dossier->doubts.items[i];
        buffer_printf(&text, "%s: %s", buffer_text(&doubt->about), doubt->text);
        json_array_append_new(warnings, json_clean_string(buffer_text(&text)));
        buffer_truncate(&text, 0);
    }
    buffer_free(&text);
    return json_pack("{ss ss so so so ss}", "title", dossier->title, "verdict",
                     verdict_name(dossier_verdict(dossier)), "checks", checks_as_json(dossier),
                     "ratings", ratings, "warnings", warnings, "note", CHECK_DISCLAIMER);
}

static void add_verdicts(ResultTables *tables, const Findings *findings)
{
    CheckSummary summary = check_summary(findings);
    for (const SummaryRow *row = summary.rows; row < summary.rows + summary.count; row++) {
        result_row(tables);
        result_text(tables, findings->rules->title);
        result_text(tables, row->lamp);
        result_text(tables, row->beam.text);
        result_text(tables, row->tightest);
        result_number(tables, 100 * row->margin, 1);
        result_verdict(tables, row->verdict);
        result_text(tables, row->remark.text);
        result_mark_row(tables, row->is_in_doubt ? MARK_DOUBTFUL : verdict_mark(row->verdict));
    }
}

static void add_summary(ResultTables *tables, const Dossier *dossier)
{
    result_table_add(tables, "Verdicts");
    result_note(tables, "%s", dossier->title);
    result_note(tables, "Verdict: %s. %s", verdict_name(dossier_verdict(dossier)),
                dossier_tally_sentence(dossier).text);
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        result_note(tables, "%s: %s", dossier_lamp_heading(dossier, side),
                    dossier_lamp_sentence(dossier, side).text);
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        const Rating *rating = dossier->ratings.items[i].rating;
        result_note(tables, "%s. %s", rating->title, rating_summary(rating).text);
    }
    for (size_t i = 0; i < dossier->doubts.count; i++) {
        const Doubt *doubt = &dossier->doubts.items[i];
        result_note(tables, "Warning (%s): %s", buffer_text(&doubt->about), doubt->text);
    }
    result_note(tables, "Checked on %s. " CHECK_DISCLAIMER, dossier->date.text);
    RESULT_HEADINGS(tables, "Rule set", "Lamp", "Beam", "Tightest test", "Margin, %", "Verdict",
                    "Remark");
    for (size_t i = 0; i < dossier->checks.count; i++) {
        add_verdicts(tables, dossier->checks.items[i].findings);
    }
}

void dossier_add_tables(ResultTables *tables, const Dossier *dossier)
{
    add_summary(tables, dossier);
    for (size_t i = 0; i < dossier->checks.count; i++) {
        const DossierCheck *check = &dossier->checks.items[i];
        check_add_tables(tables, path_name(check->rules_name).start, check->findings);
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        result_tables_append(tables, &dossier->ratings.items[i].tables);
    }
}
