#include "tools/lab/loading/lamp_inputs.h"

#include "formats/base/text.h"
#include "formats/container/lid_read.h"
#include "formats/imager/imager_read.h"
#include "formats/tables/colours_read.h"
#include "tools/lab/loading/readers.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>

bool lamp_inputs_add(LampInputs *found, const char *path, bool in_folder, lid_error *error)
{
    if (found->inputs.count == LID_MAX_SOURCES) {
        return lid_fail_as(LID_ERROR_LIMIT, error, path, 0, "past the limit of %d sources",
                           LID_MAX_SOURCES);
    }
    Input input = {.path = strdup(path), .in_folder = in_folder};
    if (!input.path || !LIST_PUSH(found->inputs, input)) {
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

static bool is_colours_table(const LampInputs *found, const char *path)
{
    return span_is_one_of(path_name(path), COLOURS_FILES) ||
           is_same_file(path, found->options->corrections.colours_path);
}

static bool add_colours_table(LampInputs *found, const char *path, lid_error *error)
{
    char *copy = strdup(path);
    if (!copy || !LIST_PUSH(found->folder_colours_paths, copy)) {
        free(copy);
        return lid_fail_memory(error);
    }
    lamp_add_input(found->lamp, path);
    return true;
}

static bool add_folder_entry(LampInputs *found, const char *path, lid_error *error)
{
    const ReadOptions *options = found->options;
    Span name = path_name(path);
    bool is_hidden = name.start[0] == '.' || name.start[0] == '~';
    if (is_hidden || span_is(name, SOURCE_ORDER_FILE) || is_same_file(path, options->modes_path) ||
        is_same_file(path, options->corrections.dark_path)) {
        return true;
    }
    if (is_colours_table(found, path)) {
        return add_colours_table(found, path, error);
    }
    if (span_is_one_of(name, MODES_FILES)) {
        if (found->folder_modes_path && !options->modes_path) {
            return lid_fail(error, path, 0, "a second modes table; choose one with --modes");
        }
        lamp_add_input(found->lamp, path);
        free(found->folder_modes_path);
        found->folder_modes_path = strdup(path);
        return found->folder_modes_path || lid_fail_memory(error);
    }
    if (!span_is_one_of(path_ending(path), LAB_FILE_ENDINGS)) {
        if (lid_file_is_container(path)) {
            return true; /* the folder, packed before */
        }
        if (file_is_folder(path)) {
            lamp_warn(found->lamp, path, 0, "skipped: folders inside a folder are not read");
            return true;
        }
    }
    return lamp_inputs_add(found, path, true, error);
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
static bool follow_order_file(LampInputs *found, const char *folder, Input *inputs, size_t count,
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
    lamp_add_input(found->lamp, list_path);
    bool ok = file_read(list_path, &list, error) && text_decode(&list, list_path, error);
    Lines lines = {.rest = span_of(buffer_text(&list))};
    for (Span name; ok && lines_next(&lines, &name);) {
        snprintf(path, sizeof path, "%s%.*s", folder, (int)MIN(name.size, sizeof path), name.start);
        Input *input = bsearch(&(Input){path}, inputs, count, sizeof *inputs, compare_inputs);
        if (input) {
            input->listed_line = lines.number;
        } else if (span_trim(name).size > 0) {
            lamp_warn(found->lamp, list_path, lines.number,
                      "the folder has no source file \"%.*s\"", SPAN_QUOTE(name));
        }
    }
    buffer_free(&list);
    qsort(inputs, count, sizeof *inputs, compare_listed_inputs);
    return ok;
}

static bool add_folder(LampInputs *found, const char *folder, lid_error *error)
{
    DIR *listing = opendir(folder);
    if (!listing) {
        return lid_fail_errno(error, folder, "open");
    }
    lamp_add_input(found->lamp, folder);
    size_t first = found->inputs.count;
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    Buffer path = {0};
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));) {
        buffer_truncate(&path, 0);
        buffer_printf(&path, "%s%s%s", folder, slash, entry->d_name);
        ok = buffer_check(&path, error) && add_folder_entry(found, buffer_text(&path), error);
    }
    closedir(listing);
    if (ok && found->inputs.count > first) {
        Input *inputs = found->inputs.items + first;
        size_t count = found->inputs.count - first;
        qsort(inputs, count, sizeof *inputs, compare_inputs);
        buffer_truncate(&path, strlen(folder) + strlen(slash));
        ok = follow_order_file(found, buffer_text(&path), inputs, count, error);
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
    bool has_modes = false;
    for (const struct dirent *entry; !has_modes && (entry = readdir(listing));) {
        has_modes = span_is_one_of(span_of(entry->d_name), MODES_FILES);
    }
    closedir(listing);
    return has_modes;
}

size_t count_folders_with_modes(const char *const *paths, size_t path_count)
{
    size_t count = 0;
    for (size_t i = 0; i < path_count; i++) {
        count += is_folder_with_modes(paths[i]);
    }
    return count;
}

static bool add_path(LampInputs *found, const char *path, lid_error *error)
{
    if (file_is_folder(path)) {
        return add_folder(found, path, error);
    }
    if (span_is(path_name(path), SOURCE_ORDER_FILE)) {
        return true; /* files that are named one by one keep the order given */
    }
    if (is_colours_table(found, path)) {
        return add_colours_table(found, path, error);
    }
    /* A shell pattern that lists a whole folder also lists its modes table, which is no source. */
    bool is_modes = span_is_one_of(path_name(path), MODES_FILES) ||
                    is_same_file(path, found->options->modes_path);
    return is_modes ? add_folder_entry(found, path, error)
                    : lamp_inputs_add(found, path, false, error);
}

/* Removes the scans and tables that an .imager file names, so that they do not become sources
 * too. */
static bool drop_files_of_imagers(LampInputs *found, lid_error *error)
{
    FileIds named = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < found->inputs.count; i++) {
        const char *path = found->inputs.items[i].path;
        ok = !path_is_imager(path) || imager_list_files(path, &named, error);
    }
    size_t kept = 0;
    for (size_t i = 0; i < found->inputs.count; i++) {
        Input input = found->inputs.items[i];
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
            found->inputs.items[kept++] = input;
        }
    }
    found->inputs.count = kept;
    free(named.items);
    return ok;
}

bool lamp_inputs_find(LampInputs *found, const char *const *paths, size_t path_count,
                      lid_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < path_count; i++) {
        ok = add_path(found, paths[i], error);
    }
    return ok && drop_files_of_imagers(found, error);
}

void lamp_inputs_free(LampInputs *found)
{
    for (size_t i = 0; i < found->inputs.count; i++) {
        free(found->inputs.items[i].path);
        lamp_free(&found->inputs.items[i].lamp);
    }
    free(found->inputs.items);
    free(found->folder_modes_path);
    for (size_t i = 0; i < found->folder_colours_paths.count; i++) {
        free(found->folder_colours_paths.items[i]);
    }
    free(found->folder_colours_paths.items);
}
