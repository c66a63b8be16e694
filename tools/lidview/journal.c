#include "tools/lidview/journal.h"

#include "tools/common/console.h"

void journal_start(Journal *journal, const ControlSettings *settings, bool in_window)
{
    bool sides_may_differ = in_window || settings->adb || settings->play || settings->listen;
    journal->log.path = settings->log;
    journal->record.file.path = settings->record;
    journal->record.has_both_sides =
        settings->record && sides_may_differ && !file_is_replaceable(settings->record);
}

/* A missing value is written as an empty cell. */
static bool add_log_row(Journal *journal, JournalEntry entry, lid_error *error)
{
    const Control *control = entry.control;
    GlareReading glare = control->glare;
    const double cells[] = {glare.distance_m,
                            glare.lx,
                            glare_limit_lx(glare.distance_m, glare.is_oncoming),
                            control->used_adb ? control->kept_share : NAN,
                            entry.dazzle.veil_cd_m2,
                            dazzle_de_boer(entry.dazzle)};
    Buffer row = {0};
    if (journal->rows == 0) {
        buffer_add_text(&row, "time_s,distance_m,glare_lx,limit_lx,kept_flux,veil_cd_m2,de_boer\n");
    }
    buffer_printf(&row, "%.2f", entry.time_s);
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        buffer_printf(&row, isnan(cells[i]) ? "," : ",%.6g", cells[i]);
    }
    buffer_add_text(&row, "\n");
    bool ok = growing_file_add(&journal->log, &row, error);
    buffer_free(&row);
    return ok;
}

bool journal_add(Journal *journal, const ControlSettings *settings, JournalEntry entry,
                 lid_error *error)
{
    const Control *control = entry.control;
    if (control->kept_share < ADB_LEAST_KEPT_SHARE && !journal->told_of_stray_light) {
        journal->told_of_stray_light = true;
        console_say("warning: at %.2f s, " STRAY_LIGHT_WARNING, entry.time_s,
                    100 * control->kept_share);
    }
    if (settings->log && !add_log_row(journal, entry, error)) {
        return false;
    }
    /* A recording has its own clock, which counts the frames shown. It keeps running forward
     * when the user steps back in time. */
    double time_s = (double)journal->rows++ * FRAME_TIME_S;
    return !settings->record ||
           recording_add(&journal->record, time_s, control->commands[SIDE_LEFT],
                         control->commands[SIDE_RIGHT], error);
}

void journal_free(Journal *journal)
{
    growing_file_close(&journal->log);
    recording_close(&journal->record);
}
