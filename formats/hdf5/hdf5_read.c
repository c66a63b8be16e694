/* Reads HDF5: our own exports, and other programs' files, whose datasets the user names. */
#include "base/maths.h"
#include "formats/base/number.h"
#include "formats/hdf5/hdf5_attributes.h"
#include "formats/hdf5/hdf5_colours.h"
#include "formats/lamp/reading/reading.h"

#include <pthread.h>
#include <stdio.h>

typedef struct Stack {
    Dataset values;
    Numbers h, v;
    Texts names, scans; /* may be empty */
    int h_dimension, v_dimension, source_dimension;
    Geometry geometry;
    Orientation orientation;
    Encoding encoding;
    double cd_per_value;
} Stack;

/* A float32 angle is rounded to its shortest decimal form, so that 0.1f becomes 0.1. */
static bool read_angles(Archive *archive, const char *group, const char *name, Numbers *angles)
{
    Encoding encoding;
    if (!archive_read_numbers(archive, group, name, angles) ||
        !encoding_read(archive, angles->set.id, &encoding, NULL)) {
        return false;
    }
    bool is_float =
        H5Tget_size(hdf5_keep(&archive->hdf5, H5Dget_type(angles->set.id))) == sizeof(float);
    is_float |= encoding.scale != 1; /* the factor is often a float */
    for (size_t i = 0; i < angles->set.size; i++) {
        angles->values[i] = encoding_value(&encoding, angles->values[i]);
        if (is_float && fabs(angles->values[i]) <= 360) {
            number_parse(span_of(number_format_float((float)angles->values[i]).text),
                         &angles->values[i]);
        }
    }
    const char *unit = encoding.unit.text;
    return !label_denies_degrees(span_of(unit)) ||
           reading_fail(archive->reading, 0, "%.100s is in %.40s, not degrees", name, unit);
}

/* A 1×N or N×1 array, as MATLAB saves a vector, is one list for all sources. Any other 2D array has
 * a row for each source. */
static size_t angles_per_source(const Numbers *angles)
{
    bool has_rows = angles->set.rank == 2 && angles->set.shape[1] > 1;
    return has_rows ? (size_t)angles->set.shape[1] : angles->set.size;
}

static bool find_dimensions(Archive *archive, Stack *stack, const char *order)
{
    const Dataset *values = &stack->values;
    int matches = 0;
    for (int h = 0; h < values->rank; h++) {
        for (int v = 0; v < values->rank; v++) {
            bool matches_order = order && strlen(order) == (size_t)values->rank &&
                                 order[h] == 'h' && order[v] == 'v';
            if (h != v && (!order || matches_order) &&
                values->shape[h] == angles_per_source(&stack->h) &&
                values->shape[v] == angles_per_source(&stack->v)) {
                stack->h_dimension = h;
                stack->v_dimension = v;
                stack->source_dimension = values->rank == 3 ? 3 - h - v : -1;
                matches++;
            }
        }
    }
    return matches == 1 ||
           reading_fail(archive->reading, 0,
                        "%s; --order names the dimensions, such as svh for source, V, H",
                        matches ? "the sizes do not tell which dimension is which"
                                : "the dimensions do not fit the angles");
}

static bool fill_axis(Axis axis, const Numbers *angles, size_t source)
{
    size_t first = angles->set.size == axis.count ? 0 : source * axis.count;
    if (first + axis.count > angles->set.size) {
        return false;
    }
    memcpy(axis.deg, angles->values + first, axis.count * sizeof(double));
    return true;
}

/* Values with a scale or an offset are read as doubles, as the offset may cancel most of their
 * digits. */
static bool read_values(Archive *archive, const Stack *stack, hid_t in_memory, hid_t in_file,
                        Distribution *table)
{
    hid_t id = stack->values.id;
    if (encoding_is_plain(&stack->encoding)) {
        hdf5_check(&archive->hdf5,
                   H5Dread(id, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT, table->cd));
        return true;
    }
    double *stored = calloc(distribution_size(table), sizeof *stored);
    if (!stored) {
        return lid_fail_memory(archive->reading->error);
    }
    hdf5_check(&archive->hdf5,
               H5Dread(id, H5T_NATIVE_DOUBLE, in_memory, in_file, H5P_DEFAULT, stored));
    for (size_t i = 0; i < distribution_size(table); i++) {
        table->cd[i] = (float)encoding_value(&stack->encoding, stored[i]);
    }
    free(stored);
    return true;
}

static bool read_table(Archive *archive, const Stack *stack, size_t source, Distribution *table)
{
    Hdf5 *hdf5 = &archive->hdf5;
    Reading *reading = archive->reading;
    bool is_transposed = stack->h_dimension < stack->v_dimension;
    const Numbers *across = is_transposed ? &stack->v : &stack->h;
    const Numbers *down = is_transposed ? &stack->h : &stack->v;
    if (!distribution_create(table, angles_per_source(across), angles_per_source(down),
                             reading->error)) {
        return reading_place_failure(reading, 0);
    }
    hsize_t start[3] = {0};
    hsize_t count[3] = {stack->values.shape[0], stack->values.shape[1], stack->values.shape[2]};
    if (stack->source_dimension >= 0) {
        start[stack->source_dimension] = source;
        count[stack->source_dimension] = 1;
    }
    size_t open_handles = hdf5->handles.count;
    hid_t in_file = hdf5_keep(hdf5, H5Dget_space(stack->values.id));
    hid_t in_memory = hdf5_keep(hdf5, H5Screate_simple(stack->values.rank, count, NULL));
    hdf5_check(hdf5, H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, count, NULL));
    bool ok = read_values(archive, stack, in_memory, in_file, table);
    hdf5_release(hdf5, open_handles);
    if (!ok) {
        return false;
    }
    if (hdf5->failed || !fill_axis(table->h, across, source) ||
        !fill_axis(table->v, down, source)) {
        return reading_fail(
            reading, 0, "source %zu is damaged, has no angles, or needs a filter that HDF5 lacks",
            source + 1);
    }
    distribution_sort_falling_axes(table);
    return !is_transposed || distribution_transpose(table, reading->error);
}

/* Our own files have rising angles within 180°, so the map is on the table's nodes as it stands. */
static bool add_in_colour(Archive *archive, Span name, Distribution *table)
{
    ColourMap map = {0};
    bool ok = archive_read_colour_map(archive, table, &map);
    archive->reading->colours = map.x.cd ? &map : NULL;
    ok = ok && reading_add_source(archive->reading, name, table, 0);
    archive->reading->colours = NULL;
    colour_map_free(&map);
    return ok;
}

static bool add_sources(Archive *archive, const Stack *stack)
{
    Reading *reading = archive->reading;
    size_t count =
        stack->source_dimension < 0 ? 1 : (size_t)stack->values.shape[stack->source_dimension];
    bool ok = !stack->names.values || stack->names.set.size == count ||
              reading_fail(reading, 0, "%zu names for %zu sources", stack->names.set.size, count);
    for (size_t source = 0; ok && source < count; source++) {
        Span stem = path_stem(reading->path);
        char numbered[300];
        snprintf(numbered, sizeof numbered, "%.*s_%zu", (int)MIN(stem.size, (size_t)250),
                 stem.start, source + 1);
        Distribution table;
        ok = read_table(archive, stack, source, &table);
        for (size_t i = 0; ok && stack->cd_per_value != 1 && i < distribution_size(&table); i++) {
            table.cd[i] = (float)(table.cd[i] * stack->cd_per_value);
        }
        table.geometry = stack->geometry;
        table.orientation = stack->orientation;
        Span name = count == 1 ? stem : span_of(numbered);
        Span scans = stack->scans.values ? stack->scans.values[source] : span_of("");
        ok = ok && (scans.size == 0 || reading_note_scans(reading, scans, 0)) &&
             reading_unwrap_angles(reading, &table, 0) &&
             reading_settle_holes(reading, &table, 0) &&
             (stack->names.values ? add_in_colour(archive, stack->names.values[source], &table)
                                  : reading_add_source(reading, name, &table, 0));
        reading_forget_scans(reading);
        distribution_free(&table);
    }
    return ok;
}

/* The attributes of the values and of the file are treated like a CSV table's heading and notes. */
static bool read_claims(Archive *archive, Stack *stack)
{
    Reading *reading = archive->reading;
    const ReadOptions *options = reading->options;
    Claims claims = {.reading = reading};
    reading->heeded |= HEEDED_DATASETS | HEEDED_GEOMETRY | HEEDED_UNIT;
    if (!attributes_note(archive, archive->file, &claims) ||
        !encoding_read(archive, stack->values.id, &stack->encoding, &claims)) {
        return false;
    }
    Span unit = span_of(stack->encoding.unit.text);
    if (unit.size > 0 && !label_unit(unit) && !options->csv.unit && options->csv.distance_m == 0) {
        return reading_fail(reading, 0,
                            "the values are in \"%.*s\"; give --unit, or for lux --distance",
                            SPAN_QUOTE(unit));
    }
    if (stack->encoding.scale != 1 && options->corrections.scale > 0) {
        reading_warn(reading, 0, "--scale comes on top of the file's scale_factor of %g",
                     stack->encoding.scale);
    }
    return claims_settle_angles(&claims, &stack->geometry) && claims_settle_factor(&claims) &&
           claims_cd_per_value(&claims, unit, 0, &stack->cd_per_value);
}

static bool read_own_labels(Archive *archive, const char *group, Stack *stack)
{
    stack->geometry = attribute_read(archive, stack->values.id, "geometry").text[0] == 'B'
                          ? GEOMETRY_B
                          : GEOMETRY_A;
    Numbers matrix = {0};
    bool ok = archive_read_texts(archive, group, "source", &stack->names);
    if (ok && archive_has_link(archive, group, "scan")) {
        ok = archive_read_texts(archive, group, "scan", &stack->scans) &&
             (stack->scans.set.size == stack->names.set.size ||
              reading_fail(archive->reading, 0, "%zu scans for %zu sources", stack->scans.set.size,
                           stack->names.set.size));
    }
    if (ok && archive_has_link(archive, group, "orientation")) {
        ok = archive_read_numbers(archive, group, "orientation", &matrix);
        if (ok && matrix.set.size == 9) {
            memcpy(&stack->orientation, matrix.values, sizeof stack->orientation);
        }
        ok = ok && ((matrix.set.size == 9 && orientation_is_rigid(stack->orientation)) ||
                    reading_fail(archive->reading, 0, "the orientation is no rotation"));
    }
    free(matrix.values);
    return ok;
}

/* `group` is NULL for another program's file. */
static bool read_stack(Archive *archive, const char *group)
{
    static const DatasetNames own = {"intensity", "h", "v", "svh"};
    const ReadOptions *options = archive->reading->options;
    const DatasetNames *names = group ? &own : &options->datasets;
    const char *folder = group ? group : "";
    size_t open_handles = archive->hdf5.handles.count;
    Stack stack = {
        .orientation = orientation_level(), .encoding = encoding_plain(), .cd_per_value = 1};
    bool ok = archive_open_dataset(archive, folder, names->values, &stack.values) &&
              read_angles(archive, folder, names->h, &stack.h) &&
              read_angles(archive, folder, names->v, &stack.v) &&
              find_dimensions(archive, &stack, names->order) &&
              (group ? read_own_labels(archive, group, &stack) : read_claims(archive, &stack)) &&
              add_sources(archive, &stack);
    hdf5_release(&archive->hdf5, open_handles);
    free(stack.names.values);
    free(stack.scans.values);
    free(stack.h.values);
    free(stack.v.values);
    return ok;
}

static bool read_modes(Archive *archive)
{
    Lamp *lamp = archive->reading->lamp;
    size_t count = lamp->sources.count;
    Texts names = {0};
    Numbers weights = {0};
    bool ok =
        archive_read_texts(archive, "modes/", "name", &names) &&
        archive_read_numbers(archive, "modes/", "weights", &weights) &&
        (weights.set.size == names.set.size * count ||
         reading_fail(archive->reading, 0, "the modes do not have one weight for each source"));
    for (size_t mode = 0; ok && mode < names.set.size; mode++) {
        float *added = lamp_add_mode(lamp, names.values[mode], archive->reading->error);
        ok = added != NULL;
        for (size_t i = 0; ok && i < count; i++) {
            double weight = weights.values[mode * count + i];
            ok = (weight >= 0 && weight <= 1) ||
                 reading_fail(archive->reading, 0, "the weight %g is out of range", weight);
            added[i] = ok ? (float)weight : 0;
        }
    }
    free(names.values);
    free(weights.values);
    return ok;
}

static bool read_notes(Archive *archive)
{
    Lamp *lamp = archive->reading->lamp;
    Texts keys = {0};
    Texts values = {0};
    Numbers sources = {0};
    bool ok = archive_read_texts(archive, "metadata/", "key", &keys) &&
              archive_read_texts(archive, "metadata/", "value", &values) &&
              archive_read_numbers(archive, "metadata/", "source", &sources) &&
              ((keys.set.size == values.set.size && keys.set.size == sources.set.size) ||
               reading_fail(archive->reading, 0, "the lists of metadata differ in length"));
    for (size_t i = 0; ok && i < keys.set.size; i++) {
        bool has_source = sources.values[i] >= 0 && sources.values[i] < (double)lamp->sources.count;
        lamp_add_note(lamp, has_source ? (ptrdiff_t)sources.values[i] : -1, keys.values[i],
                      values.values[i]);
    }
    free(keys.values);
    free(values.values);
    free(sources.values);
    return ok;
}

static bool read_own_file(Archive *archive)
{
    bool ok = archive_has_link(archive, "stack_1", "") || read_stack(archive, "");
    for (size_t number = 1; ok; number++) {
        char group[32];
        snprintf(group, sizeof group, "stack_%zu/", number);
        if (!archive_has_link(archive, group, "")) {
            break;
        }
        ok = read_stack(archive, group);
    }
    return ok && archive_read_colours(archive) &&
           (archive->reading->raw || !archive_has_link(archive, "modes", "") ||
            read_modes(archive)) &&
           (!archive_has_link(archive, "metadata", "") || read_notes(archive)) &&
           lamp_set_name(archive->reading->lamp,
                         span_of(attribute_read(archive, archive->file, "name").text),
                         archive->reading->error);
}

static bool read_image(Reading *reading, Span bytes)
{
    const DatasetNames *names = &reading->options->datasets;
    Archive archive = {.reading = reading};
    hdf5_start(&archive.hdf5);
    archive.file =
        hdf5_keep(&archive.hdf5, H5LTopen_file_image((void *)bytes.start, bytes.size, 0));
    bool ok =
        archive.file >= 0 || reading_fail(reading, 0, "the HDF5 file is cut short or damaged");
    ok = ok && (global_heap_load(&archive.heap, archive.file, bytes) ||
                reading_fail(reading, 0,
                             "the HDF5 file's global heap, which holds its texts, is damaged"));
    if (ok &&
        strcmp(attribute_read(&archive, archive.file, "format").text, HDF5_FORMAT_NAME) == 0) {
        ok = read_own_file(&archive);
    } else if (ok && names->values && names->h && names->v) {
        ok = read_stack(&archive, NULL);
    } else if (ok) {
        ok = archive_fail_with_datasets(
            &archive, "name the values and the angles with --dataset, --h-dataset and --v-dataset",
            "");
    }
    if (archive.damaged_attribute[0]) { /* replaces any error that the missing text has caused */
        ok = reading_fail(reading, 0, "the text of the attribute %s is damaged",
                          archive.damaged_attribute);
    }
    global_heap_free(&archive.heap);
    hdf5_finish(&archive.hdf5);
    return ok;
}

/* The signature may follow a user block of 512 bytes or a power of two more, as in MATLAB's files.
 */
static bool hdf5_matches(Span bytes)
{
    const size_t size = strlen(HDF5_MAGIC);
    for (size_t offset = 0; offset + size <= bytes.size; offset = MAX(2 * offset, 512U)) {
        if (memcmp(bytes.start + offset, HDF5_MAGIC, size) == 0) {
            return true;
        }
    }
    return false;
}

/* Threads read one at a time, because reading uses state that libhdf5 keeps for the whole process:
 * the counter by which H5LTopen_file_image names its files, and the type conversion that
 * hdf5_heap.c registers. */
static bool hdf5_read(Reading *reading, Span bytes)
{
    static pthread_mutex_t library = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&library);
    bool ok = read_image(reading, bytes);
    pthread_mutex_unlock(&library);
    return ok;
}

const Reader hdf5_reader = {.is_binary = true, .matches = hdf5_matches, .read = hdf5_read};
