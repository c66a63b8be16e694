#include "tools/lab/drive/journal.h"

#include <math.h>
#include <stdio.h>

const char *log_column_name(size_t number)
{
    static const char *const names[LOG_COLUMN_COUNT] = {"time_s",
                                                        "distance_m",
                                                        "glare_lx",
                                                        "limit_lx",
                                                        "kept_flux",
                                                        "veil_cd_m2",
                                                        "de_boer",
                                                        "worst_lx",
                                                        "worst_limit_lx",
                                                        "worst_distance_m",
                                                        "worst_place",
                                                        "worst_vehicle",
                                                        "worst_low_beam_lx",
                                                        "excess_lx",
                                                        "below_low",
                                                        "reversals_per_s"};
    return number < LOG_COLUMN_COUNT ? names[number] : NULL;
}

LogRow log_row_of(JournalEntry entry)
{
    GlareReading nearest = entry.stepper->glare.nearest;
    GlareReading worst = entry.stepper->glare.worst;
    bool has_worst = !isnan(worst.limit_lx);
    double excess_lx = fmax(glare_excess_lx(entry.stepper->glare.excess), glare_excess_lx(worst));
    const Conduct *conduct = &entry.stepper->watch.conduct;
    return (LogRow){{cycle_time_s(entry.stepper->cycle), nearest.distance_m, nearest.lx,
                     nearest.limit_lx, conduct->kept_flux,
                     entry.has_dazzle ? entry.dazzle.veil_cd_m2 : NAN,
                     entry.has_dazzle ? dazzle_de_boer(entry.dazzle) : NAN, worst.lx,
                     worst.limit_lx, worst.distance_m, has_worst ? (double)worst.place : NAN,
                     has_worst ? (double)worst.vehicle : NAN, worst.low_beam_lx, excess_lx,
                     conduct->shortfall.missing_share, conduct->flicker.reversals_per_s}};
}

void journal_start(Journal *journal, const ControlOptions *options,
                   LabBeam *const beams[SIDE_COUNT], bool in_window)
{
    bool sides_may_differ = in_window || options->rig.adb || control_options_have_outside(options);
    journal->log.path = options->log;
    journal->record.file.path = options->record;
    journal->record.has_both_sides =
        options->record && sides_may_differ && !file_is_replaceable(options->record);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        journal->record.timeline.lamps[side] = beams[side]->lamp;
    }
}

/* A missing value is written as an empty cell. Many of the others are single digits, for which
 * printf is needlessly slow. */
static void add_log_cell(Buffer *row, double value)
{
    char text[32] = ",";
    if (!signbit(value) && value < 10 && value == floor(value)) {
        text[1] = (char)('0' + (int)value);
    } else if (!isnan(value)) {
        snprintf(text, sizeof text, ",%.6g", value);
    }
    buffer_add_text(row, text);
}

static bool add_log_row(Journal *journal, LogRow values, lid_error *error)
{
    Buffer row = {0};
    for (size_t i = 0; journal->rows == 0 && i < LOG_COLUMN_COUNT; i++) {
        buffer_printf(&row, "%s%c", log_column_name(i), i + 1 < LOG_COLUMN_COUNT ? ',' : '\n');
    }
    buffer_printf(&row, "%.2f", values.cells[0]);
    for (size_t i = 1; i < LOG_COLUMN_COUNT; i++) {
        add_log_cell(&row, values.cells[i]);
    }
    buffer_add_text(&row, "\n");
    bool ok = growing_file_add(&journal->log, &row, error);
    buffer_free(&row);
    return ok;
}

static bool is_same_mounting(const Mounting *first, const Mounting *second)
{
    return first->height_m == second->height_m && first->spacing_m == second->spacing_m &&
           first->aim_h_deg == second->aim_h_deg && first->aim_v_deg == second->aim_v_deg &&
           memcmp(first->lamp_off, second->lamp_off, sizeof first->lamp_off) == 0;
}

/* Of what would make a replay differ from this run. `time_s` is on the recording's clock. */
static void warn_of_unrecorded(Journal *journal, const Stepper *stepper, double time_s)
{
    const Recording *record = &journal->record;
    lid_lab_listener listener = listener_of_lamp(record->timeline.lamps[SIDE_LEFT]);
    double drive_time_s = cycle_time_s(stepper->cycle);
    if (!journal->told_of_clock && record->row_count > 1 && time_s != drive_time_s) {
        journal->told_of_clock = true;
        drive_warn(listener,
                   "%s: its %.2f s is %.2f s of this drive, so it will not play in step with it; "
                   "record from 0 s, with no jump in time",
                   record->file.path, time_s, drive_time_s);
    }
    const Mounting *mounting = &stepper->rig.settings->mounting;
    if (time_s == 0) {
        journal->first_mounting = *mounting;
    }
    if (!journal->told_of_mounting && !is_same_mounting(mounting, &journal->first_mounting)) {
        journal->told_of_mounting = true;
        drive_warn(listener,
                   "%s: at %.2f s the lamps were moved, aimed or switched by hand, which a "
                   "recording does not hold",
                   record->file.path, time_s);
    }
}

static bool add_to_recording(Journal *journal, const Stepper *stepper, double time_s,
                             lid_error *error)
{
    const Rig *rig = &stepper->rig;
    LampsDoing doing = {{&rig->lamps[SIDE_LEFT].cycle, &rig->lamps[SIDE_RIGHT].cycle},
                        rig->turn_deg};
    if (!recording_add(&journal->record, time_s, doing, error)) {
        return false;
    }
    warn_of_unrecorded(journal, stepper, time_s);
    return true;
}

bool journal_add(Journal *journal, JournalEntry entry, lid_error *error)
{
    const Rig *rig = &entry.stepper->rig;
    const char *cause = rig_cause_of_darkness(rig);
    if (cause && !journal->told_of_darkness) {
        journal->told_of_darkness = true;
        drive_warn(listener_of_lamp(journal->record.timeline.lamps[SIDE_LEFT]),
                   "at %.2f s, " DARKNESS_WARNING, cycle_time_s(entry.stepper->cycle), cause,
                   100 * rig->planned_flux);
    }
    if (journal->log.path && !add_log_row(journal, log_row_of(entry), error)) {
        return false;
    }
    /* A recording has its own clock, which counts the cycles run. It keeps running forward
     * when the user steps back in time. */
    double time_s = (double)journal->rows++ * CYCLE_S;
    return !journal->record.file.path || add_to_recording(journal, entry.stepper, time_s, error);
}

void journal_free(Journal *journal)
{
    growing_file_close(&journal->log);
    recording_close(&journal->record);
}

bool outputs_check(const char *const *paths, size_t count,
                   bool (*protect_inputs)(const void *context, const char *path, lid_error *error),
                   const void *context, lid_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!paths[i]) {
            continue;
        }
        if (!protect_inputs(context, paths[i], error) || !file_check_writable(paths[i], error)) {
            return false;
        }
        for (size_t k = 0; k < i; k++) {
            if (paths[k] && file_outputs_collide(paths[i], paths[k])) {
                return lid_fail(error, paths[i], 0, "two outputs would be this one file");
            }
        }
    }
    return true;
}
