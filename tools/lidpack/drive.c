#include "tools/lab/drive/drive.h"

#include "tools/lab/drive/feed.h"
#include "tools/lab/report.h"
#include "tools/lidpack/job.h"
#include "tools/plot/ratings/trip_plot.h"

static const Help help = {
    .usage = "lidpack drive LAMP [RIGHT]",
    .about = "Drives as lidview does, with no picture, and exits with 1 if another\n"
             "driver gets more glare than FMVSS 108 allows. See lid-adb(7).",
    .examples = {"lidpack drive lamp.lid --traffic mixed --adb --plot glare.png"},
    .most_used = "traffic adb road frames plot log json",
};

/* The library parses these itself, so here they all land in one place that nobody reads. */
static void add_library_options(Job *job, Pair *unread)
{
    OptionSet described = {0};
    describe_drive_options(&described);
    for (size_t i = 0; i < described.count; i++) {
        Option option = described.options[i];
        option.target = unread;
        if (!span_is_one_of(span_of(option.name), "frame veil")) {
            options_add(&job->line.set, described.headings[i], &option, 1);
        }
    }
    command_line_pass_on(&job->line, &job->words);
}

static bool move_footage_to_drive(Job *job, lid_error *error)
{
    LabWords *words = &job->lamp.beam_words;
    for (size_t i = 0; i < words->count;) {
        Span value = span_of(words->items[i]);
        if (!span_take_prefix(&value, "frame=") || !lid_lab_frame_is_footage(value.start)) {
            i++;
            continue;
        }
        if (!lab_words_add(&job->words, "frame", value.start, error)) {
            return false;
        }
        free(words->items[i]);
        memmove(words->items + i, words->items + i + 1, (words->count-- - i) * sizeof(char *));
    }
    return true;
}

static Report *run(lid_lab_drive *drive, const char *plot_path, lid_error *error)
{
    bool ok = lid_lab_drive_check_output(drive, plot_path, error);
    if (lid_lab_drive_address(drive)) {
        console_say("listening on %s", lid_lab_drive_address(drive));
    }
    while (ok && !lid_lab_drive_is_over(drive)) {
        ok = lid_lab_drive_step(drive, error);
    }
    Report *report = ok ? lid_lab_drive_report(drive, error) : NULL;
    if (report && lid_lab_drive_address(drive)) {
        console_say(PACKET_COUNTS, (size_t)lid_lab_report_number(report, "packets/frames"),
                    (size_t)lid_lab_report_number(report, "packets/bad"),
                    (size_t)lid_lab_report_number(report, "packets/late"),
                    (size_t)lid_lab_report_number(report, "packets/missing"));
    }
    if (report && plot_path &&
        !trip_plot_write(plot_path, report->trip, report->title.text, &report->histories, error)) {
        lid_lab_report_free(report);
        return NULL;
    }
    return report;
}

ExitStatus command_drive(int argc, char **argv, lid_error *error)
{
    Job job = {.line = {help, 1, 2, .alias = {"output", "plot"}}, .takes_pair = true};
    const char *plot_path = NULL;
    const Option plot = {"plot", "FILE", OPTION_TEXT, &plot_path,
                         "draw glare and reach, as PNG, SVG or PDF"};
    Pair unread;
    add_library_options(&job, &unread);
    command_line_add(&job.line, "Results", &plot, 1);
    job_add_json_option(&job);
    bool ok = job_parse(&job, argc, argv, error) && move_footage_to_drive(&job, error) &&
              (!plot_path || page_check_ending(plot_path, error)) && job_open(&job, error);
    lid_lab_drive *drive =
        ok ? lid_lab_drive_create(job.beams[0], job.beams[1], lab_options(&job.words), error)
           : NULL;
    Report *report = drive ? run(drive, plot_path, error) : NULL;
    lid_lab_drive_destroy(drive);
    return job_finish(&job, report);
}
