/* liblid-lab: what lidpack does, for your own programs. It reads lab files, corrects and packs
 * them, exports them, and judges their beams. To play a packed lamp in a simulator you need only
 * the much smaller liblid, in lid.h. Build with `pkg-config --cflags --libs liblid-lab`.
 *
 * 1. Open a lamp: a .lid file, a lab file, or a folder of lab files.
 *
 *        lid_error error;
 *        lid_lab_lamp *lamp = lid_lab_open("matrix", LID_LAB_OPTIONS("flip-h"), NULL, &error);
 *        if (!lamp) {
 *            puts(error.message);                     "file:line: cause"
 *        }
 *
 * 2. Choose a beam: a mode, one source, or weights of your own.
 *
 *        lid_lab_beam *beam = lid_lab_beam_choose(lamp, LID_LAB_OPTIONS("mode=low"), &error);
 *
 * 3. Ask for candela, or for a report.
 *
 *        double h_deg = 1.15, v_deg = -0.57, cd;
 *        lid_lab_probe(beam, &h_deg, &v_deg, 1, &cd, &error);
 *
 *        lid_lab_report *report = lid_lab_check(beam, NULL, "r112-b-low", NULL, &error);
 *        bool passed = lid_lab_report_passed(report);
 *        double b50l_cd = lid_lab_report_number(report, "tests/0/value_cd");
 *
 * 4. Write files.
 *
 *        lid_lab_pack(lamp, "lamp.lid", LID_LAB_OPTIONS("compact"), &error);
 *        lid_lab_report_free(lid_lab_export(beam, "low.ies", NULL, &error));
 *
 * 5. Free it all, the lamp last.
 *
 *        lid_lab_report_free(report);
 *        lid_lab_beam_destroy(beam);
 *        lid_lab_close(lamp);
 *
 * Options are those of lidpack(1), without their dashes, as a list of "name=value" or "flag" that
 * ends in NULL. A NULL list takes the defaults. An unknown option is an error.
 *
 * A function that can fail returns false or NULL, and fills `error` unless that is NULL. Nothing is
 * printed: warnings go to the lamp's listener. Angles are degrees of H and V, as in lid.h. Text is
 * UTF-8, and the program's locale changes nothing. A lamp, with its beams and their reports, is for
 * one thread at a time. No function keeps a pointer to its strings or arrays. See lid-lab(3).
 */
#ifndef LID_LAB_H
#define LID_LAB_H

#include "lid_imager.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lid_lab_lamp lid_lab_lamp;     /* sources as measured, with modes and metadata */
typedef struct lid_lab_beam lid_lab_beam;     /* a lamp with a weight for each source */
typedef struct lid_lab_report lid_lab_report; /* a result, as JSON and as text */
typedef struct lid_lab_drive lid_lab_drive;   /* two lamps on a car, in traffic */

typedef const char *const *lid_lab_options;

/* In C, writes such a list in place. */
#define LID_LAB_OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The options by group, for a program's --help or a binding. The groups are "reading" and
 * "corrections", which the functions that open a lamp take; "beam"; and one for each command. */
typedef struct lid_lab_option {
    const char *name;
    const char *value; /* as a help shows it, such as "H,V"; NULL for a flag */
    const char *help;
    const char *heading;   /* of the options from this one on, or NULL */
    bool is_repeatable;    /* of any other, only the last counts */
    bool takes_many_pairs; /* on a command line, as in --at 0,0 1,2 */
} lid_lab_option;

LID_API const char *lid_lab_option_group(size_t number); /* NULL past the last */
LID_API bool lid_lab_option_at(const char *group, size_t index, lid_lab_option *option);

LID_API const char *lid_lab_version(void);

/* A copy that is safe on a terminal: valid UTF-8, with no control characters. A message may quote
 * a file's bytes. Release it with free. */
LID_API char *lid_lab_printable(const char *text);

/* Either function may be NULL. Both are called on the caller's thread. Warnings matter: they tell
 * what a file left in doubt. */
typedef struct lid_lab_listener {
    void (*warn)(void *context, const char *message);
    void (*progress)(void *context, const char *stage, size_t done, size_t total);
    void *context;
} lid_lab_listener;

/* Lamps. These take the reading options and corrections of lid-input(7). The listener may be NULL;
 * it is copied, and hears all that is later done with the lamp. */

LID_API lid_lab_lamp *lid_lab_open(const char *path, lid_lab_options options,
                                   const lid_lab_listener *listener, lid_error *error);

/* Several files, folders or containers as one lamp. */
LID_API lid_lab_lamp *lid_lab_open_many(const char *const *paths, size_t path_count,
                                        lid_lab_options options, const lid_lab_listener *listener,
                                        lid_error *error);

/* The content of one file. `name` stands for its path, in messages and as the source's name. */
LID_API lid_lab_lamp *lid_lab_open_memory(const void *bytes, size_t size, const char *name,
                                          lid_lab_options options, const lid_lab_listener *listener,
                                          lid_error *error);

/* Sources on common type A angles, which rise or fall and need not be even. */
typedef struct lid_lab_arrays {
    const double *h_deg, *v_deg;
    size_t h_count, v_count, source_count;
    const float *cd;          /* cd[source][v][h] */
    const char *const *names; /* one a source, or NULL for source_1, source_2 and so on */
} lid_lab_arrays;

LID_API lid_lab_lamp *lid_lab_from_arrays(const lid_lab_arrays *arrays, lid_lab_options options,
                                          const lid_lab_listener *listener, lid_error *error);

/* A corrected copy, with the same modes, metadata and listener. */
LID_API lid_lab_lamp *lid_lab_correct(const lid_lab_lamp *lamp, lid_lab_options corrections,
                                      lid_error *error);

/* A left lamp's mirror image, to serve as the right one. */
LID_API lid_lab_lamp *lid_lab_mirror(const lid_lab_lamp *lamp, lid_error *error);

/* Fails if writing to `path` would replace a file that was read for the lamp. */
LID_API bool lid_lab_check_output(const lid_lab_lamp *lamp, const char *path, lid_error *error);

LID_API void lid_lab_close(lid_lab_lamp *lamp); /* NULL is allowed, as in all that free */

/* An index out of range gives NULL. */
LID_API const char *lid_lab_name(const lid_lab_lamp *lamp);
LID_API size_t lid_lab_source_count(const lid_lab_lamp *lamp);
LID_API const char *lid_lab_source_name(const lid_lab_lamp *lamp, size_t source);
LID_API size_t lid_lab_mode_count(const lid_lab_lamp *lamp);
LID_API const char *lid_lab_mode_name(const lid_lab_lamp *lamp, size_t mode);

/* Adds a mode, or replaces the one of that name. There is a weight from 0 to 1 for each source. */
LID_API bool lid_lab_set_mode(lid_lab_lamp *lamp, const char *name, const float *weights,
                              size_t weight_count, lid_error *error);

/* Writes a .lid file. Options: compact, tolerance, name and meta; the last two also stay with the
 * lamp. */
LID_API bool lid_lab_pack(lid_lab_lamp *lamp, const char *path, lid_lab_options options,
                          lid_error *error);

/* What lid_lab_pack and lid_lab_export would refuse of a path and options, before a long read. */
LID_API bool lid_lab_pack_check(const char *path, lid_lab_options options, lid_error *error);
LID_API bool lid_lab_export_check(const char *path, lid_lab_options options, lid_error *error);

/* lid_lab_pack's bytes in memory, as lid_open_memory takes them. Release them with free. */
LID_API void *lid_lab_pack_memory(lid_lab_lamp *lamp, size_t *size, lid_lab_options options,
                                  lid_error *error);

/* Beams. The lamp must outlive them. */

/* Options: one of mode, source and weights, where the default is the first mode, or all; frame,
 * once for each imager; set and off; and dimming and bits. */
LID_API lid_lab_beam *lid_lab_beam_choose(lid_lab_lamp *lamp, lid_lab_options options,
                                          lid_error *error);

/* The same beam of two lamps. With no option the second takes the first one's mode, and a lamp with
 * no modes is taken whole if the other has the mode. On failure both beams are NULL. */
LID_API bool lid_lab_beam_choose_pair(lid_lab_lamp *const lamps[2], lid_lab_options options,
                                      lid_lab_beam *beams[2], lid_error *error);

/* Each lamp in each beam that the options name: mode, source and weights may be repeated. Gives the
 * number of beams, or 0 on failure. */
LID_API size_t lid_lab_beam_choose_many(lid_lab_lamp *const *lamps, size_t lamp_count,
                                        lid_lab_options options, lid_lab_beam **beams,
                                        size_t most_beams, lid_error *error);

LID_API lid_lab_beam *lid_lab_beam_from_weights(lid_lab_lamp *lamp, const float *weights,
                                                size_t weight_count, lid_error *error);
LID_API void lid_lab_beam_destroy(lid_lab_beam *beam);

/* The curve from a beam's weights to its sources' flux. Options: dimming and bits. */
LID_API bool lid_lab_beam_set_dimming(lid_lab_beam *beam, lid_lab_options options,
                                      lid_error *error);

/* Changes single sources, in the order of the options: "set=NAME=WEIGHT", and "off=NAME" for one
 * that is dead. A name may hold "*". */
LID_API bool lid_lab_beam_change_sources(lid_lab_beam *beam, lid_lab_options options,
                                         lid_error *error);

LID_API const char *lid_lab_beam_label(const lid_lab_beam *beam);    /* such as "mode low" */
LID_API const float *lid_lab_beam_weights(const lid_lab_beam *beam); /* one a source */

/* An imager's frame, which is white at first. `imager` is its name, or NULL for a lamp's only one.
 * A frame of another size is stretched, with a warning, and NULL is white. It is copied. */
LID_API bool lid_lab_beam_set_frame(lid_lab_beam *beam, const char *imager, const lid_frame *frame,
                                    lid_error *error);
LID_API bool lid_lab_beam_load_frame(lid_lab_beam *beam, const char *imager, const char *png_path,
                                     lid_error *error);
LID_API bool lid_lab_beam_save_frame(const lid_lab_beam *beam, const char *imager,
                                     const char *png_path, lid_error *error);

/* Gives floats that live until the frame changes. Their pointer is NULL while it is white. */
LID_API bool lid_lab_beam_frame(const lid_lab_beam *beam, const char *imager, lid_frame *frame,
                                lid_error *error);

/* Sets cd[i] to the intensity at h_deg[i], v_deg[i], from the measurements. It is 0 outside them.
 * Millions of directions may come in one call. The beam keeps the sums that a call has needed, in
 * about 64 MB at most, so later calls only look up. */
LID_API bool lid_lab_probe(lid_lab_beam *beam, const double *h_deg, const double *v_deg,
                           size_t count, double *cd, lid_error *error);

/* The same for the light's colour, in CIE 1931. Both are NaN where it is dark, or where sources of
 * unknown colour give more than a thousandth of the light. See lid-colour(7). */
LID_API bool lid_lab_probe_colour(lid_lab_beam *beam, const double *h_deg, const double *v_deg,
                                  size_t count, double *x, double *y, lid_error *error);

/* Reports. Each function is the lidpack command of its name. Where `right` is NULL, one lamp serves
 * both sides. A lamp that fails is no error: see lid_lab_report_passed. */

LID_API lid_lab_report *lid_lab_info(lid_lab_beam *beam, lid_error *error);

/* Option: at, once for each direction. */
LID_API lid_lab_report *lid_lab_probe_report(lid_lab_beam *beam, lid_lab_options options,
                                             lid_error *error);

/* The lamp must be a .lid file that lid_lab_open took with no corrections. */
LID_API lid_lab_report *lid_lab_verify(lid_lab_lamp *lamp, lid_error *error);

/* `rules` is a built-in set or a file. Options: left-hand, led, production, auto-aim, only and
 * colour. */
LID_API lid_lab_report *lid_lab_check(lid_lab_beam *left, lid_lab_beam *right, const char *rules,
                                      lid_lab_options options, lid_error *error);

/* Checks many samples, on all cores. It takes the options of a check, of opening a lamp and of
 * choosing a beam, and folder. A sample that cannot be read is no error: the listener, which may be
 * NULL, hears why, and the report counts it as "unreadable" and does not pass. */
LID_API lid_lab_report *lid_lab_batch(const char *const *paths, size_t path_count,
                                      const char *rules, lid_lab_options options,
                                      const lid_lab_listener *listener, lid_error *error);

/* What tolerances do to a check; see lidpack-vary(1) for the options. The report counts as passed
 * if the lamp passes with no tolerances. */
LID_API lid_lab_report *lid_lab_vary(lid_lab_beam *beam, const char *rules, lid_lab_options options,
                                     lid_error *error);

/* Options: mount, and for detecting a pedestrian, age, visibility-level and the others of the group
 * "reach". */
LID_API lid_lab_report *lid_lab_reach(lid_lab_beam *left, lid_lab_beam *right,
                                      lid_lab_options options, lid_error *error);

/* Your own controller as a function, in place of the option `controller`. It speaks the lines of
 * lid-controller(5), on the caller's thread, and must not call this library. */
typedef struct lid_lab_exchange {
    void *context;     /* the controller's */
    const char *cycle; /* a line of JSON, valid during the call */
    /* Point this at your line, which must last until your next call. If it stays NULL, the run ends
     * with an error. */
    const char *answer;
} lid_lab_exchange;

typedef struct lid_lab_controller {
    void (*step)(lid_lab_exchange *exchange);
    void *context;
    const char *name; /* for messages and reports; may be NULL */
} lid_lab_controller;

/* `scheme` is "hspr", "iihs" or "fmvss108-adb". Beams that were chosen with no option stand for
 * their lamps, whose modes low and high are rated. The options are those of lidpack-rate(1). */
LID_API lid_lab_report *lid_lab_rate(lid_lab_beam *left, lid_lab_beam *right, const char *scheme,
                                     lid_lab_options options, lid_error *error);

/* The same with your controller, which may be NULL. */
LID_API lid_lab_report *lid_lab_rate_with(lid_lab_beam *left, lid_lab_beam *right,
                                          const lid_lab_controller *controller, const char *scheme,
                                          lid_lab_options options, lid_error *error);

/* `lidpack report`: several checks and ratings of whole lamps, for one document. The options are
 * those of lidpack-report(1) and of a beam; give rules=NAME[:MODE] once for each rule set. The
 * lamps must outlive the report. */
LID_API lid_lab_report *lid_lab_dossier(lid_lab_lamp *left, lid_lab_lamp *right,
                                        lid_lab_options options, lid_error *error);

/* From two to eight designs side by side; see lidpack-compare(1) for the options. The report has
 * passed unless a design does not pass the option `rules`. */
LID_API lid_lab_report *lid_lab_compare(lid_lab_beam *const *beams, size_t count,
                                        lid_lab_options options, lid_error *error);

/* Option: tolerance. */
LID_API lid_lab_report *lid_lab_diff(lid_lab_beam *first, lid_lab_beam *second,
                                     lid_lab_options options, lid_error *error);

/* The path's ending chooses the format. The options are those of lidpack-export(1). What holds a
 * whole lamp (HDF5, KTX2, each) takes a beam that lid_lab_beam_choose made with no option. */
LID_API lid_lab_report *lid_lab_export(lid_lab_beam *beam, const char *path,
                                       lid_lab_options options, lid_error *error);

/* The same for an FMU or a page of two different lamps. */
LID_API lid_lab_report *lid_lab_export_pair(lid_lab_beam *left, lid_lab_beam *right,
                                            const char *path, lid_lab_options options,
                                            lid_error *error);

/* Both replace the beam's weights by those that come closest to the target. A picture is a PNG, and
 * its options are on, side, road-range, wall-distance, width and mount. */
LID_API lid_lab_report *lid_lab_solve(lid_lab_beam *beam, lid_lab_beam *target, lid_error *error);
LID_API lid_lab_report *lid_lab_solve_picture(lid_lab_beam *beam, const char *path,
                                              lid_lab_options options, lid_error *error);

/* Like lid_lab_solve_picture, for an imager's frame. The beam becomes that imager alone. */
LID_API lid_lab_report *lid_lab_solve_frame(lid_lab_beam *beam, const char *imager,
                                            const char *path, lid_lab_options options,
                                            lid_error *error);

/* Finds the weights nearest to `start`, as light, that pass a rule set. The options are margin and
 * those of lid_lab_check. `solved` gets a new beam with them, which the caller destroys, or NULL on
 * failure. If none pass, it has the best that were found, and the report has not passed. */
LID_API lid_lab_report *lid_lab_solve_rules(lid_lab_beam *start, const char *rules,
                                            lid_lab_options options, lid_lab_beam **solved,
                                            lid_error *error);

/* Writes the table that the option `weights` reads. */
LID_API bool lid_lab_beam_save_weights(const lid_lab_beam *beam, const char *path,
                                       lid_error *error);

/* False if a check or a track test did not pass, a diff found a difference, or verify found a
 * cookie off. */
LID_API bool lid_lab_report_passed(const lid_lab_report *report);

/* What lidpack prints with and without --json. Both live as long as the report. */
LID_API const char *lid_lab_report_json(const lid_lab_report *report);
LID_API const char *lid_lab_report_text(const lid_lab_report *report);

/* One number of the JSON, by its keys and indices with "/" between them; NaN if it is not there. */
LID_API double lid_lab_report_number(const lid_lab_report *report, const char *path);
LID_API void lid_lab_report_free(lid_lab_report *report);

/* Writes the report's tables as .csv or .xlsx, whole or not at all, and never over an input. */
LID_API bool lid_lab_report_save(const lid_lab_report *report, const char *path, lid_error *error);

/* Whether the path has one of those endings; and what saving would refuse of it, before a long
 * run. lid_lab_check_output tells whether it is an input. */
LID_API bool lid_lab_path_is_table(const char *path);
LID_API bool lid_lab_report_check_path(const char *path, lid_error *error);

/* A copy with all but the picture, which is small and may outlive the lamps. */
LID_API lid_lab_report *lid_lab_report_detach(const lid_lab_report *report, lid_error *error);

/* Drives: what `lidpack drive` does, one cycle of 20 ms at a time.
 *
 *     lid_lab_drive *drive =
 *         lid_lab_drive_create(beam, NULL, LID_LAB_OPTIONS("traffic=mixed", "adb"), &error);
 *     while (!lid_lab_drive_is_over(drive) && lid_lab_drive_step(drive, &error)) {
 *         const double *row = lid_lab_drive_row(drive);
 *     }
 *     lid_lab_report *report = lid_lab_drive_report(drive, &error);
 *     lid_lab_drive_destroy(drive);
 */

/* The options are those of `lidpack drive`, but for plot and json. `frame` takes only footage; a
 * single picture belongs to the beam. The flag `veil` works out the veiling luminance even with no
 * log. The beams are copied, and their lamps must outlive the drive. Warnings and progress go to
 * the left lamp's listener. */
LID_API lid_lab_drive *lid_lab_drive_create(lid_lab_beam *left, lid_lab_beam *right,
                                            lid_lab_options options, lid_error *error);
/* The same with your controller, which is copied, and may be NULL. */
LID_API lid_lab_drive *lid_lab_drive_create_with(lid_lab_beam *left, lid_lab_beam *right,
                                                 const lid_lab_controller *controller,
                                                 lid_lab_options options, lid_error *error);
LID_API void lid_lab_drive_destroy(lid_lab_drive *drive);

/* Whether a value of the option `frame` is footage: a numbered series, raw video or "-". */
LID_API bool lid_lab_frame_is_footage(const char *value);

/* Fails if `path` cannot be written, or is one of the drive's inputs or outputs. */
LID_API bool lid_lab_drive_check_output(const lid_lab_drive *drive, const char *path,
                                        lid_error *error);

/* Where the option `listen` made it listen, as "ADDRESS:PORT"; or NULL. */
LID_API const char *lid_lab_drive_address(const lid_lab_drive *drive);

/* Runs one cycle. With `listen` or `send` it waits until that is due in real time. A drive is over
 * after its last cycle, and after one that failed. */
LID_API bool lid_lab_drive_step(lid_lab_drive *drive, lid_error *error);
LID_API bool lid_lab_drive_is_over(const lid_lab_drive *drive);

/* The log's column names, and NULL past the last. */
LID_API const char *lid_lab_drive_column(size_t number);

/* The last cycle's row of the log, with NaN for an empty cell. NULL before the first cycle. */
LID_API const double *lid_lab_drive_row(const lid_lab_drive *drive);

/* Judges the cycles so far, and may outlive the drive. Fails if none has run, or one has failed. */
LID_API lid_lab_report *lid_lab_drive_report(lid_lab_drive *drive, lid_error *error);

/* The built-in rule sets. A number past the last, or an unknown name, gives NULL. */
LID_API const char *lid_lab_rule_set_name(size_t number);
LID_API const char *lid_lab_rule_set_text(const char *name);

/* A built-in set's or a file's `title`, `source` and `cut_off`. Options: left-hand, and side
 * (left). */
LID_API lid_lab_report *lid_lab_rule_set_info(const char *rules, lid_lab_options options,
                                              lid_error *error);

#ifdef __cplusplus
}
#endif

#endif
