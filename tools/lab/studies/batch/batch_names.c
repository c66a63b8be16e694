#include "tools/lab/studies/batch/batch_names.h"

#include "formats/base/text.h"

#include <string.h>

/* The path's last `count` parts, or all of it. */
static Span last_parts(const char *path, size_t count)
{
    size_t end = strlen(path);
    while (end > 1 && path[end - 1] == '/') {
        end--;
    }
    size_t start = end;
    for (; start > 0; start--) {
        if (path[start - 1] == '/' && start < end && --count == 0) {
            break;
        }
    }
    return (Span){path + start, end - start};
}

static Span shortest_name(const BatchSample *sample)
{
    const char *path = sample->path;
    if (sample->sheet) {
        return span_of(sample->sheet);
    }
    return file_is_folder(path) || path_stem(path).size == 0 ? last_parts(path, 1)
                                                             : path_stem(path);
}

static bool set_name(BatchSample *sample, Span name)
{
    free(sample->name);
    sample->name = text_clean_copy(name);
    return sample->name != NULL;
}

static int compare_names(const void *a, const void *b)
{
    const BatchSample *first = *(BatchSample *const *)a;
    const BatchSample *second = *(BatchSample *const *)b;
    int order = strcmp(first->name, second->name);
    return order != 0 ? order : (first > second) - (first < second);
}

/* How many of the sorted samples have the first one's name. */
static size_t count_namesakes(BatchSample *const *sorted, size_t count)
{
    size_t alike = 1;
    while (alike < count && strcmp(sorted[alike]->name, sorted[0]->name) == 0) {
        alike++;
    }
    return alike;
}

static bool add_number(BatchSample *sample, size_t number)
{
    Buffer name = {0};
    buffer_printf(&name, "%s (%zu)", sample->name, number);
    bool ok = !name.failed && set_name(sample, span_of(buffer_text(&name)));
    buffer_free(&name);
    return ok;
}

/* Gives each of them `parts` parts of its path. If the paths have no more to give, as when one is
 * named twice, they are numbered. */
static bool tell_apart(BatchSample *const *namesakes, size_t count, size_t parts)
{
    bool has_more = parts == 1;
    for (size_t i = 0; !has_more && i < count; i++) {
        const char *path = namesakes[i]->path;
        has_more = last_parts(path, parts).size > last_parts(path, parts - 1).size;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = has_more
                 ? set_name(namesakes[i], last_parts(batch_sample_place(namesakes[i]).text, parts))
                 : add_number(namesakes[i], i + 1);
    }
    return ok;
}

bool batch_name_samples(BatchResult *batch, lid_error *error)
{
    size_t count = batch->samples.count;
    BatchSample **sorted = (BatchSample **)calloc(count + 1, sizeof *sorted);
    bool ok = sorted != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        sorted[i] = &batch->samples.items[i];
        ok = set_name(sorted[i], shortest_name(sorted[i]));
    }
    bool has_namesakes = true;
    for (size_t parts = 1; ok && has_namesakes; parts++) {
        has_namesakes = false;
        qsort((void *)sorted, count, sizeof *sorted, compare_names);
        for (size_t first = 0, alike = 0; ok && first < count; first += alike) {
            alike = count_namesakes(sorted + first, count - first);
            has_namesakes |= alike > 1;
            ok = alike == 1 || tell_apart(sorted + first, alike, parts);
        }
    }
    free((void *)sorted);
    return ok || lid_fail_memory(error);
}
