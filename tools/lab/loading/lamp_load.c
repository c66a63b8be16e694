#include "tools/lab/loading/lamp_load.h"

#include "formats/base/text.h"
#include "formats/container/lid_read.h"
#include "formats/drive/weights_read.h"
#include "formats/imager/imager_read.h"
#include "formats/lamp/history.h"
#include "formats/tables/colours_read.h"
#include "tools/lab/loading/readers.h"

#include <limits.h>
#include <stdio.h>

typedef struct Loader {
    Lamp *lamp;
    const ReadOptions *options;
    LampInputs found;
    const MemoryInput *memory; /* if set, this is the one input */
    Distribution dark;
    unsigned heeded;
    Coder coders[MAX_WORKERS];
    Buffer bytes[MAX_WORKERS];
} Loader;

static bool read_colours(const Loader *loader, lid_error *error)
{
    const char *chosen = loader->options->corrections.colours_path;
    bool ok = !chosen || colours_read(loader->lamp, chosen, error);
    for (size_t i = 0; ok && !chosen && i < loader->found.folder_colours_paths.count; i++) {
        ok = colours_read(loader->lamp, loader->found.folder_colours_paths.items[i], error);
    }
    return ok;
}

static bool read_file(Reading *reading, Buffer *bytes)
{
    if (path_is_imager(reading->path)) {
        return imager_read(reading, read_file);
    }
    lamp_add_input(reading->lamp, reading->path);
    return file_read(reading->path, bytes, reading->error) && read_lab_bytes(reading, bytes);
}

static bool read_dark(Loader *loader, lid_error *error)
{
    const char *path = loader->options->corrections.dark_path;
    if (!path) {
        return true;
    }
    Lamp dark_lamp = {0};
    Reading reading = {path,  loader->options,     &dark_lamp, &loader->coders[0],
                       error, .raw = &loader->dark};
    lamp_add_input(loader->lamp, path);
    bool ok = read_file(&reading, &loader->bytes[0]) &&
              measurement_check_angles(&loader->dark, path, 0, error);
    loader->heeded |= reading.heeded;
    lamp_move_warnings(loader->lamp, &dark_lamp);
    lamp_free(&dark_lamp);
    return ok;
}

static bool read_input(void *context, size_t index, int worker, lid_error *error)
{
    Loader *loader = context;
    Input *input = &loader->found.inputs.items[index];
    Reading reading = {input->path,  loader->options,
                       &input->lamp, &loader->coders[worker],
                       error,        .dark = loader->dark.cd ? &loader->dark : NULL};
    const MemoryInput *memory = loader->memory;
    if (memory ? memory->read(&reading, memory->content)
               : read_file(&reading, &loader->bytes[worker])) {
        input->heeded = reading.heeded;
        return true;
    }
    /* Files that hold no table, such as photos, are skipped in a folder. A broken measurement is an
     * error. */
    if (input->in_folder && reading.holds_no_table &&
        !span_is_one_of(path_ending(input->path), LAB_FILE_ENDINGS)) {
        lamp_free(&input->lamp);
        lamp_warn(&input->lamp, input->path, 0, "skipped: it holds no table of intensities");
        return true;
    }
    return false;
}

static bool merge_inputs(Loader *loader, lid_error *error)
{
    Lamp *lamp = loader->lamp;
    bool ok = true;
    for (size_t i = 0; ok && i < loader->found.inputs.count; i++) {
        Input *input = &loader->found.inputs.items[i];
        input->first_source = lamp->sources.count;
        input->source_count = input->lamp.sources.count;
        loader->heeded |= input->heeded;
        if (loader->found.inputs.count > 1) {
            lamp_hand_down_corrections(&input->lamp);
        }
        ok = lamp_append(lamp, &input->lamp, error);
    }
    for (size_t i = 0; ok && i < loader->found.inputs.count; i++) {
        const Input *input = &loader->found.inputs.items[i];
        ok = lamp_take_modes(lamp, &input->lamp, input->first_source, input->source_count, error);
    }
    return ok;
}

static void warn_of_missing_modes(const Loader *loader)
{
    Lamp *lamp = loader->lamp;
    for (size_t i = 0; i < loader->found.inputs.count; i++) {
        const Input *input = &loader->found.inputs.items[i];
        if (input->source_count > 0) {
            lamp_warn_of_missing_modes(lamp, &input->lamp, input->path);
        }
    }
}

/* A file that is cut off between two rows still reads as a valid, smaller table. The only sign is
 * that all the other files share one window, and this one falls short on one side. */
static void warn_of_short_scan(const Loader *loader)
{
    Lamp *lamp = loader->lamp;
    size_t count = lamp->sources.count;
    if (count < 3 || count != loader->found.inputs.count) {
        return;
    }
    const LampSource *sources = lamp->sources.items;
    bool first_is_usual =
        window_sides_apart(sources[0].footprint.window, sources[1].footprint.window) == 0;
    Window usual = sources[first_is_usual ? 0 : 2].footprint.window;
    size_t odd_count = 0;
    size_t odd = 0;
    for (size_t i = 0; i < count; i++) {
        if (window_sides_apart(sources[i].footprint.window, usual) > 0) {
            odd_count++;
            odd = i;
        }
    }
    Window own = sources[odd].footprint.window;
    if (odd_count == 1 && !sources[odd].imager && window_sides_apart(own, usual) == 1 &&
        window_holds_all(usual, own)) {
        lamp_warn(lamp, loader->found.inputs.items[odd].path, 0,
                  "covers only H %g° to %g°, V %g° to %g°, which is less than all the other "
                  "files; it may be cut short",
                  own.left_deg, own.right_deg, own.bottom_deg, own.top_deg);
    }
}

static bool name_lamp(Loader *loader, const char *path, lid_error *error)
{
    const char *stored =
        loader->found.inputs.count == 1 ? loader->found.inputs.items[0].lamp.name : NULL;
    char resolved[PATH_MAX];
    Span name = path_stem(path);
    if (stored && *stored) {
        name = span_of(stored);
    } else if (file_is_folder(path)) {
        name = path_name(realpath(path, resolved) ? resolved : path);
    }
    return lamp_set_name(loader->lamp, name, error);
}

static void loader_free(Loader *loader)
{
    lamp_inputs_free(&loader->found);
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        buffer_free(&loader->bytes[i]);
    }
    coders_free(loader->coders, MAX_WORKERS);
    distribution_free(&loader->dark);
}

/* `path` stands for all the inputs in messages. */
static bool load_inputs(Loader *loader, const char *path, lid_error *error)
{
    Lamp *lamp = loader->lamp;
    const ReadOptions *options = loader->options;
    const char *modes_path =
        options->modes_path ? options->modes_path : loader->found.folder_modes_path;
    bool ok = read_dark(loader, error) &&
              parallel_for(options->workers, "reading", loader->found.inputs.count, read_input,
                           loader, error) &&
              merge_inputs(loader, error) && lamp_check_names(lamp, path, error) &&
              name_lamp(loader, path, error) && read_colours(loader, error) &&
              (!modes_path || modes_read(lamp, modes_path, error));
    if (ok && !modes_path) {
        warn_of_missing_modes(loader);
    }
    if (ok) {
        warn_of_short_scan(loader);
        read_options_record(options, loader->heeded, path, lamp);
    }
    return ok && (!lamp->out_of_memory || lid_fail_memory(error));
}

bool lamp_load(Lamp *lamp, const char *const *paths, size_t path_count, const ReadOptions *options,
               lid_error *error)
{
    Loader loader = {.lamp = lamp, .options = options, .found = {lamp, options}};
    bool ok = lamp_inputs_find(&loader.found, paths, path_count, error) &&
              load_inputs(&loader, paths[0], error);
    loader_free(&loader);
    return ok;
}

bool lamp_load_memory(Lamp *lamp, MemoryInput input, const ReadOptions *options, lid_error *error)
{
    Loader loader = {.lamp = lamp, .options = options, .found = {lamp, options}, .memory = &input};
    bool ok = lamp_inputs_add(&loader.found, input.name, false, error) &&
              load_inputs(&loader, input.name, error);
    loader_free(&loader);
    return ok;
}

bool lamp_open(Lamp *lamp, const char *path, const ReadOptions *options, lid_error *error)
{
    bool is_container = lid_file_is_container(path) || span_is(path_ending(path), "lid");
    if (!is_container || corrections_change_sources(&options->corrections)) {
        return lamp_load(lamp, &path, 1, options, error);
    }
    if (!lid_read(lamp, path, error)) {
        return false;
    }
    read_options_record(options, 0, path, lamp);
    return !options->modes_path || modes_read(lamp, options->modes_path, error);
}
