#include "tools/lab/loading/lamp_load.h"

#include "formats/base/text.h"
#include "formats/container/lid_read.h"
#include "formats/drive/weights_read.h"
#include "formats/imager/imager_read.h"
#include "formats/lamp/history.h"
#include "formats/tables/colours_read.h"
#include "tools/lab/loading/readers.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>

typedef struct Input {
    char *path;
    bool in_folder;
    size_t listed_line; /* in its folder's SOURCE_ORDER_FILE, or 0 */
    size_t first_source, source_count;
    Lamp lamp;
    unsigned heeded;
} Input;

typedef struct Loader {
    Lamp *lamp;
    const ReadOptions *options;
    LIST_OF(Input) inputs;
    const MemoryInput *memory; /* if set, this is the one input */
    char *folder_modes_path;
    LIST_OF(char *) folder_colours_paths;
    Distribution dark;
    unsigned heeded;
    Coder coders[MAX_WORKERS];
    Buffer bytes[MAX_WORKERS];
} Loader;

static bool add_input(Loader *loader, const char *path, bool in_folder, lid_error *error)
{
    if (loader->inputs.count == LID_MAX_SOURCES) {
        return lid_fail_as(LID_ERROR_LIMIT, error, path, 0, "past the limit of %d sources",
                           LID_MAX_SOURCES);
    }
    Input input = {.path = strdup(path), .in_folder = in_folder};
    if (!input.path || !LIST_PUSH(loader->inputs, input)) {
        free(input.path);
        return lid_fail_memory(error);
    }
    return true;
}

static bool is_same_file(const char *path, const char *other)
{
    FileId a;
    FileId b;
    return other && file_identify(path, &a) && file_identify(other, &b) && file_is_same(a, b);
}

static bool is_colours_table(const Loader *loader, const char *path)
{
    return span_is_one_of(path_name(path), COLOURS_FILES) ||
           is_same_file(path, loader->options->corrections.colours_path);
}

static bool add_colours_table(Loader *loader, const char *path, lid_error *error)
{
    char *copy = strdup(path);
    if (!copy || !LIST_PUSH(loader->folder_colours_paths, copy)) {
        free(copy);
        return lid_fail_memory(error);
    }
    lamp_add_input(loader->lamp, path);
    return true;
}

static bool read_colours(const Loader *loader, lid_error *error)
{
    const char *chosen = loader->options->corrections.colours_path;
    bool ok = !chosen || colours_read(loader->lamp, chosen, error);
    for (size_t i = 0; ok && !chosen && i < loader->folder_colours_paths.count; i++) {
        ok = colours_read(loader->lamp, loader->folder_colours_paths.items[i], error);
    }
    return ok;
}

static bool add_folder_entry(Loader *loader, const char *path, lid_error *error)
{
    const ReadOptions *options = loader->options;
    Span name = path_name(path);
    bool is_hidden = name.start[0] == '.' || name.start[0] == '~';
    if (is_hidden || span_is(name, SOURCE_ORDER_FILE) || is_same_file(path, options->modes_path) ||
        is_same_file(path, options->corrections.dark_path)) {
        return true;
    }
    if (is_colours_table(loader, path)) {
        return add_colours_table(loader, path, error);
    }
    if (span_is_one_of(name, MODES_FILES)) {
        if (loader->folder_modes_path && !options->modes_path) {
            return lid_fail(error, path, 0, "a second modes table; choose one with --modes");
        }
        lamp_add_input(loader->lamp, path);
        free(loader->folder_modes_path);
        loader->folder_modes_path = strdup(path);
        return loader->folder_modes_path || lid_fail_memory(error);
    }
    if (!span_is_one_of(path_ending(path), LAB_FILE_ENDINGS)) {
        if (lid_file_is_container(path)) {
            return true; /* the folder, packed before */
        }
        if (file_is_folder(path)) {
            lamp_warn(loader->lamp, path, 0, "skipped: folders inside a folder are not read");
            return true;
        }
    }
    return add_input(loader, path, true, error);
}

static int compare_inputs(const void *a, const void *b)
{
    return text_compare_naturally(((const Input *)a)->path, ((const Input *)b)->path);
}

/* Files that are not listed come last. */
static int compare_listed_inputs(const void *a, const void *b)
{
    size_t first = ((const Input *)a)->listed_line - 1;
    size_t second = ((const Input *)b)->listed_line - 1;
    return first == second ? compare_inputs(a, b) : first < second ? -1 : 1;
}

/* `inputs` are sorted by name, and their paths all start with `folder`. */
static bool follow_order_file(Loader *loader, const char *folder, Input *inputs, size_t count,
                              lid_error *error)
{
    char list_path[PATH_MAX];
    char path[PATH_MAX];
    FileId id;
    snprintf(list_path, sizeof list_path, "%s" SOURCE_ORDER_FILE, folder);
    if (!file_identify(list_path, &id)) {
        return true;
    }
    Buffer list = {0};
    lamp_add_input(loader->lamp, list_path);
    bool ok = file_read(list_path, &list, error) && text_decode(&list, list_path, error);
    Lines lines = {.rest = span_of(buffer_text(&list))};
    for (Span name; ok && lines_next(&lines, &name);) {
        snprintf(path, sizeof path, "%s%.*s", folder, (int)MIN(name.size, sizeof path), name.start);
        Input *input = bsearch(&(Input){path}, inputs, count, sizeof *inputs, compare_inputs);
        if (input) {
            input->listed_line = lines.number;
        } else if (span_trim(name).size > 0) {
            lamp_warn(loader->lamp, list_path, lines.number,
                      "the folder has no source file \"%.*s\"", SPAN_QUOTE(name));
        }
    }
    buffer_free(&list);
    qsort(inputs, count, sizeof *inputs, compare_listed_inputs);
    return ok;
}

static bool add_folder(Loader *loader, const char *folder, lid_error *error)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        return lid_fail_errno(error, folder, "open");
    }
    lamp_add_input(loader->lamp, folder);
    size_t first = loader->inputs.count;
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    Buffer path = {0};
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));) {
        buffer_truncate(&path, 0);
        buffer_printf(&path, "%s%s%s", folder, slash, entry->d_name);
        ok = buffer_check(&path, error) && add_folder_entry(loader, buffer_text(&path), error);
    }
    closedir(listing);
    if (ok && loader->inputs.count > first) {
        Input *inputs = loader->inputs.items + first;
        size_t count = loader->inputs.count - first;
        qsort(inputs, count, sizeof *inputs, compare_inputs);
        buffer_truncate(&path, strlen(folder) + strlen(slash));
        ok = follow_order_file(loader, buffer_text(&path), inputs, count, error);
    }
    buffer_free(&path);
    return ok;
}

static bool is_folder_with_modes(const char *path)
{
    DIR *listing = opendir(path);
    if (!listing) {
        return false;
    }
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(listing));) {
        found = span_is_one_of(span_of(entry->d_name), MODES_FILES);
    }
    closedir(listing);
    return found;
}

size_t count_folders_with_modes(const char *const *paths, size_t path_count)
{
    size_t count = 0;
    for (size_t i = 0; i < path_count; i++) {
        count += is_folder_with_modes(paths[i]);
    }
    return count;
}

static bool add_path(Loader *loader, const char *path, lid_error *error)
{
    if (file_is_folder(path)) {
        return add_folder(loader, path, error);
    }
    if (span_is(path_name(path), SOURCE_ORDER_FILE)) {
        return true; /* files that are named one by one keep the order given */
    }
    if (is_colours_table(loader, path)) {
        return add_colours_table(loader, path, error);
    }
    /* A shell pattern that lists a whole folder also lists its modes table, which is no source. */
    bool is_modes = span_is_one_of(path_name(path), MODES_FILES) ||
                    is_same_file(path, loader->options->modes_path);
    return is_modes ? add_folder_entry(loader, path, error) : add_input(loader, path, false, error);
}

static bool read_file(Reading *reading, Buffer *bytes)
{
    if (path_is_imager(reading->path)) {
        return imager_read(reading, read_file);
    }
    lamp_add_input(reading->lamp, reading->path);
    return file_read(reading->path, bytes, reading->error) && read_lab_bytes(reading, bytes);
}

/* Removes the scans and tables that an .imager file names, so that they do not become sources
 * too. */
static bool drop_files_of_imagers(Loader *loader, lid_error *error)
{
    FileIds named = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < loader->inputs.count; i++) {
        const char *path = loader->inputs.items[i].path;
        ok = !path_is_imager(path) || imager_list_files(path, &named, error);
    }
    size_t kept = 0;
    for (size_t i = 0; i < loader->inputs.count; i++) {
        Input input = loader->inputs.items[i];
        FileId id;
        bool is_named = false;
        if (named.count > 0 && !path_is_imager(input.path) && file_identify(input.path, &id)) {
            for (size_t file = 0; file < named.count; file++) {
                is_named = is_named || file_is_same(id, named.items[file]);
            }
        }
        if (is_named) {
            free(input.path);
        } else {
            loader->inputs.items[kept++] = input;
        }
    }
    loader->inputs.count = kept;
    free(named.items);
    return ok;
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
    Input *input = &loader->inputs.items[index];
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
    for (size_t i = 0; ok && i < loader->inputs.count; i++) {
        Input *input = &loader->inputs.items[i];
        input->first_source = lamp->sources.count;
        input->source_count = input->lamp.sources.count;
        loader->heeded |= input->heeded;
        if (loader->inputs.count > 1) {
            lamp_hand_down_corrections(&input->lamp);
        }
        ok = lamp_append(lamp, &input->lamp, error);
    }
    for (size_t i = 0; ok && i < loader->inputs.count; i++) {
        const Input *input = &loader->inputs.items[i];
        ok = lamp_take_modes(lamp, &input->lamp, input->first_source, input->source_count, error);
    }
    return ok;
}

static void warn_of_missing_modes(const Loader *loader)
{
    Lamp *lamp = loader->lamp;
    for (size_t i = 0; i < loader->inputs.count; i++) {
        const Input *input = &loader->inputs.items[i];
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
    if (count < 3 || count != loader->inputs.count) {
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
        lamp_warn(lamp, loader->inputs.items[odd].path, 0,
                  "covers only H %g° to %g°, V %g° to %g°, which is less than all the other "
                  "files; it may be cut short",
                  own.left_deg, own.right_deg, own.bottom_deg, own.top_deg);
    }
}

static bool name_lamp(Loader *loader, const char *path, lid_error *error)
{
    const char *stored = loader->inputs.count == 1 ? loader->inputs.items[0].lamp.name : NULL;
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
    for (size_t i = 0; i < loader->inputs.count; i++) {
        free(loader->inputs.items[i].path);
        lamp_free(&loader->inputs.items[i].lamp);
    }
    for (size_t i = 0; i < MAX_WORKERS; i++) {
        buffer_free(&loader->bytes[i]);
    }
    coders_free(loader->coders, MAX_WORKERS);
    distribution_free(&loader->dark);
    free(loader->inputs.items);
    free(loader->folder_modes_path);
    for (size_t i = 0; i < loader->folder_colours_paths.count; i++) {
        free(loader->folder_colours_paths.items[i]);
    }
    free(loader->folder_colours_paths.items);
}

/* `path` stands for all the inputs in messages. */
static bool load_inputs(Loader *loader, const char *path, lid_error *error)
{
    Lamp *lamp = loader->lamp;
    const ReadOptions *options = loader->options;
    const char *modes_path = options->modes_path ? options->modes_path : loader->folder_modes_path;
    bool ok = read_dark(loader, error) &&
              parallel_for(options->workers, "reading", loader->inputs.count, read_input, loader,
                           error) &&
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
    Loader loader = {.lamp = lamp, .options = options};
    bool ok = true;
    for (size_t i = 0; ok && i < path_count; i++) {
        ok = add_path(&loader, paths[i], error);
    }
    ok = ok && drop_files_of_imagers(&loader, error) && load_inputs(&loader, paths[0], error);
    loader_free(&loader);
    return ok;
}

bool lamp_load_memory(Lamp *lamp, MemoryInput input, const ReadOptions *options, lid_error *error)
{
    Loader loader = {.lamp = lamp, .options = options, .memory = &input};
    bool ok =
        add_input(&loader, input.name, false, error) && load_inputs(&loader, input.name, error);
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
