#include "tools/plot/studies/dossier_report.h"

#include "tools/plot/check_report.h"
#include "tools/plot/drawing/lettering.h"
#include "tools/plot/ratings/rating_report.h"
#include "tools/plot/studies/dossier_cover.h"

#include <stdio.h>

#define SECTION_SIZE 14.0

/* The foot of each page names its section, since a page of plots does not. */
static void start_section(Document *document, const char *disclaimer, Sentence *running_heading,
                          Sentence heading)
{
    document_new_page(document);
    *running_heading = heading;
    document->footer.lines[0] = disclaimer;
}

static void write_check(Document *document, const char *heading, const Findings *findings)
{
    Verdict verdict = findings_verdict(findings);
    document_heading(document, SECTION_SIZE, heading, verdict_name(verdict),
                     verdict_colour(verdict, false));
    document_fact(document, "Limits from", findings->rules->source);
    check_write_results(document, findings, false);
}

static bool write_plots(Document *document, const Dossier *dossier, size_t number)
{
    const Findings *findings = dossier->checks.items[number].findings;
    return check_write_plots(document, findings, dossier->mount,
                             dossier_repeats_beams(dossier, number) ? PLOTS_OF_TESTS : PLOTS_ALL);
}

typedef struct SectionHistory {
    Sentence heading;
    const Histories *histories;
} SectionHistory;

static void write_section_history(Document *document, const void *content)
{
    const SectionHistory *section = content;
    document_heading(document, 9, section->heading.text, "", INK);
    for (size_t i = 0; i < section->histories->count; i++) {
        const NamedHistory *named = &section->histories->items[i];
        Buffer text = {0};
        buffer_printf(&text, "Measured over %s", named->history.measured);
        document_fact(document, named->name[0] ? named->name : "lamp", buffer_text(&text));
        buffer_truncate(&text, 0);
        buffer_add_text(&text, "Corrections: ");
        history_list_corrections(&text, &named->history);
        document_fact(document, "", buffer_text(&text));
        buffer_free(&text);
    }
    document_skip(document, 0.7);
}

static void write_history(Document *document, const Dossier *dossier, const char *heading)
{
    document_heading(document, SECTION_SIZE, heading, "", INK);
    size_t number = 0;
    for (size_t i = 0; i < dossier->checks.count; i++) {
        const Findings *findings = dossier->checks.items[i].findings;
        SectionHistory section = {section_heading(++number, findings->rules->title),
                                  &findings->histories};
        document_keep_whole(document, write_section_history, &section);
    }
    for (size_t i = 0; i < dossier->ratings.count; i++) {
        const Rating *rating = dossier->ratings.items[i].rating;
        SectionHistory section = {section_heading(++number, rating->title), &rating->histories};
        document_keep_whole(document, write_section_history, &section);
    }
    for (size_t i = 0; i < dossier->checks.count; i++) {
        const Findings *findings = dossier->checks.items[i].findings;
        for (size_t side = 0; !dossier_repeats_beams(dossier, i) && side < findings->lamp_count;
             side++) {
            check_write_lamp_notes(document, &findings->lamps[side]);
        }
    }
}

static bool write_sections(Document *document, const Dossier *dossier, Sentence *heading)
{
    size_t check_count = dossier->checks.count;
    for (size_t i = 0; i < check_count; i++) {
        const Findings *findings = dossier->checks.items[i].findings;
        start_section(document, CHECK_DISCLAIMER, heading,
                      section_heading(i + 1, findings->rules->title));
        write_check(document, heading->text, findings);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < check_count; i++) {
        Sentence title;
        snprintf(title.text, sizeof title.text, "Plots for %zu. %s", i + 1,
                 dossier->checks.items[i].findings->rules->title);
        start_section(document, CHECK_DISCLAIMER, heading, title);
        document_heading(document, 11, heading->text, "", INK);
        ok = write_plots(document, dossier, i);
    }
    for (size_t i = 0; ok && i < dossier->ratings.count; i++) {
        const Rating *rating = dossier->ratings.items[i].rating;
        start_section(document, RATING_DISCLAIMER, heading,
                      section_heading(check_count + i + 1, rating->title));
        document_heading(document, SECTION_SIZE, heading->text, "", INK);
        document_fact(document, "Source", rating->source);
        ok = rating_write(document, rating);
    }
    start_section(
        document, CHECK_DISCLAIMER, heading,
        section_heading(check_count + dossier->ratings.count + 1, "What was done to the data"));
    write_history(document, dossier, heading->text);
    return ok;
}

static void warn_of_script(Document *document, Lamp *lamp, const char *text)
{
    const char *flaw = lettering_flaw(document->page.cr, text);
    if (flaw) {
        lamp_warn(lamp, NULL, 0, "the PDF cannot show \"%.100s\" rightly: %s", text, flaw);
        lamp_tell_warnings(lamp);
    }
}

static void warn_of_scripts(Document *document, const Dossier *dossier)
{
    Lamp *left = dossier->lamps[0];
    warn_of_script(document, left, dossier->title);
    for (size_t side = 0; side < dossier_lamp_count(dossier); side++) {
        warn_of_script(document, left, dossier_lamp_sentence(dossier, side).text);
    }
    for (size_t i = 0; i < dossier->checks.count; i++) {
        warn_of_script(document, left, dossier->checks.items[i].findings->rules->title);
        warn_of_script(document, left, dossier->checks.items[i].beams[0]->label);
    }
}

bool dossier_report_write(const char *path, const Dossier *dossier, lid_error *error)
{
    Document document;
    Sentence running_heading = {""};
    Footer footer = {{CHECK_DISCLAIMER, running_heading.text}, dossier->date.text};
    bool ok = document_begin(&document, path, footer, error);
    if (ok) {
        warn_of_scripts(&document, dossier);
        dossier_write_cover(&document, dossier);
        ok = write_sections(&document, dossier, &running_heading) || lid_fail_memory(error);
    }
    return document_finish(&document, ok, error);
}
