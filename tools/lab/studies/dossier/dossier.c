#include "tools/lab/studies/dossier/dossier.h"

#include "base/maths.h"
#include "formats/base/text.h"
#include "tools/lab/lid_lab.h"

#include <stdio.h>
#include <string.h>

const char *dossier_lamp_heading(const Dossier *dossier, size_t side)
{
    if (!dossier->lamps[1]) {
        return "Lamp";
    }
    return side == 0 ? "Left lamp" : "Right lamp";
}

/* Empty unless the lamp was read with --sheet. */
static Span chosen_sheet(const Lamp *lamp)
{
    for (size_t i = 0; i < lamp->notes.count; i++) {
        Span rest = span_of(lamp->notes.items[i].value);
        if (note_is_correction(&lamp->notes.items[i]) && span_take_prefix(&rest, "--sheet ")) {
            return rest;
        }
    }
    return span_of("");
}

Sentence dossier_lamp_sentence(const Dossier *dossier, size_t side)
{
    const Lamp *lamp = dossier->lamps[side];
    Span sheet = chosen_sheet(lamp);
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text, "%.150s, from %s%.*s%s%s", lamp->name,
             sheet.size > 0 ? "the sheet " : "", (int)sheet.size, sheet.start,
             sheet.size > 0 ? " of " : "", lamp->path);
    return sentence;
}

static void add_doubt(Dossier *dossier, const char *about, const char *text)
{
    for (size_t i = 0; i < dossier->doubts.count; i++) {
        Doubt *earlier = &dossier->doubts.items[i];
        if (strcmp(earlier->text, text) == 0) {
            Span last = {buffer_text(&earlier->about), earlier->about.count};
            bool is_named = last.size >= strlen(about) &&
                            strcmp(last.start + last.size - strlen(about), about) == 0;
            if (!is_named) {
                buffer_printf(&earlier->about, ", %s", about);
            }
            dossier->is_out_of_memory |= earlier->about.failed;
            return;
        }
    }
    Doubt doubt = {.text = strdup(text)};
    buffer_add_text(&doubt.about, about);
    if (!doubt.text || doubt.about.failed || !LIST_PUSH(dossier->doubts, doubt)) {
        free(doubt.text);
        buffer_free(&doubt.about);
        dossier->is_out_of_memory = true;
    }
}

void dossier_add_doubt(Dossier *dossier, const char *about, const char *text)
{
    char *clean = text_clean_copy(span_of(about));
    dossier->is_out_of_memory |= !clean;
    if (clean) {
        add_doubt(dossier, clean, text);
    }
    free(clean);
}

Verdict dossier_verdict(const Dossier *dossier)
{
    Verdict worst = VERDICT_PASS;
    for (size_t i = 0; i < dossier->checks.count; i++) {
        worst = MAX(worst, findings_verdict(dossier->checks.items[i].findings));
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        worst = dossier->ratings.items[i].rating->has_failed ? VERDICT_FAIL : worst;
    }
    return worst;
}

bool dossier_repeats_beams(const Dossier *dossier, size_t check)
{
    LabBeam *const *own = dossier->checks.items[check].beams;
    for (size_t i = 0; i < check; i++) {
        LabBeam *const *earlier = dossier->checks.items[i].beams;
        if (strcmp(own[0]->label, earlier[0]->label) == 0 &&
            (!own[1] || strcmp(own[1]->label, earlier[1]->label) == 0)) {
            return true;
        }
    }
    return false;
}

void dossier_free(Dossier *dossier)
{
    if (!dossier) {
        return;
    }
    for (size_t i = 0; i < dossier->checks.count; i++) {
        DossierCheck *check = &dossier->checks.items[i];
        findings_free(check->findings);
        beam_destroy(check->beams[0]);
        beam_destroy(check->beams[1]);
        free(check->rules_name);
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        DossierRating *rated = &dossier->ratings.items[i];
        rating_free(rated->rating);
        json_decref(rated->json);
        result_tables_free(&rated->tables);
    }
    for (size_t i = 0; i < dossier->doubts.count; i++) {
        buffer_free(&dossier->doubts.items[i].about);
        free(dossier->doubts.items[i].text);
    }
    lid_lab_close(dossier->aimed_lamps[0]);
    lid_lab_close(dossier->aimed_lamps[1]);
    free(dossier->checks.items);
    free(dossier->ratings.items);
    free(dossier->doubts.items);
    free(dossier->logo.pixels);
    free(dossier->title);
    free(dossier);
}
