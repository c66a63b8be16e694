#include "tools/lidpack/job.h"

#include <string.h>

static const Help help = {
    .usage = "lidpack drive LAMP [RIGHT]",
    .about = "Drives as lidview does, with no picture, and exits with 1 if another\n"
             "driver gets more glare than FMVSS 108 allows. See lid-adb(7).",
    .examples = {"lidpack drive lamp.lid --traffic mixed --adb --plot glare.png"},
    .most_used = "traffic adb controller judge road speed frames plot log json",
    .first_lab_option = "modes",
};

/* A single picture belongs to the beam, and a series or a video to the drive. */
static void hand_footage_to_drive(Arguments *arguments)
{
    for (GivenOption *given = arguments->given; given < arguments->given + arguments->given_count;
         given++) {
        if (strcmp(given->option->name, "frame") == 0) {
            given->group = lid_lab_frame_is_footage(given->value) ? "drive" : "beam";
        }
    }
}

static void say_packets(const lid_lab_report *report)
{
    console_say("%.0f frames, %.0f bad packets, %.0f late packets, %.0f missing frames",
                lid_lab_report_number(report, "packets/frames"),
                lid_lab_report_number(report, "packets/bad"),
                lid_lab_report_number(report, "packets/late"),
                lid_lab_report_number(report, "packets/missing"));
}

static lid_lab_report *run(lid_lab_drive *drive, lid_error *error)
{
    const char *address = lid_lab_drive_address(drive);
    if (address) {
        console_say("listening on %s", address);
    }
    while (!lid_lab_drive_is_over(drive)) {
        if (!lid_lab_drive_step(drive, error)) {
            return NULL;
        }
    }
    lid_lab_report *report = lid_lab_drive_report(drive, error);
    if (report && address) {
        say_packets(report);
    }
    return report;
}

static lid_lab_report *drive_and_draw(Job *job, lid_error *error)
{
    const char *plot = job_value(job, "plot");
    hand_footage_to_drive(&job->arguments);
    if (!job_check_output(plot, OUTPUT_TABLE_OR_PICTURE, error) || !job_open(job, error)) {
        return NULL;
    }
    lid_lab_drive *drive =
        lid_lab_drive_create(job->beams[0], job->beams[1], job_words(job, "drive"), error);
    bool ok = drive && (!plot || lid_lab_drive_check_output(drive, plot, error));
    lid_lab_report *report = ok ? job_save(job, run(drive, error), plot, error) : NULL;
    lid_lab_drive_destroy(drive);
    return report;
}

/* "veil" is left out: it only fills the rows, which reach our user through --log alone. */
static void add_drive_options(Arguments *arguments)
{
    lid_lab_option option;
    for (size_t i = 0; lid_lab_option_at("drive", i, &option); i++) {
        if (strcmp(option.name, "veil") != 0) {
            arguments_add(arguments, "drive", option);
        }
    }
}

ExitStatus command_drive(int argc, char **argv, lid_error *error)
{
    Job job = {.arguments = {help, 1, 2, .alias = {"output", "plot"}}, .takes_pair = true};
    job_add_option(&job, "plot", "FILE", "charts as PNG, SVG or PDF; or a summary: CSV or XLSX");
    job_add_json_option(&job);
    add_drive_options(&job.arguments);
    return job_finish(&job,
                      job_parse(&job, argc, argv, error) ? drive_and_draw(&job, error) : NULL);
}
