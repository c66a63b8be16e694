/* The whole lamp as HDF5. lidpack-export(1) has the layout. */
#include "base/maths.h"
#include "formats/hdf5/hdf5_file.h"
#include "formats/lamp/export_job.h"
#include "formats/lamp/lamp_colour.h"
#include "formats/lamp/scan_note.h"

#include <stdio.h>

enum {
    CHUNK_VALUES = 1 << 16, /* 256 KiB, which fits libhdf5's default chunk cache of 1 MiB */
    DEFLATE_LEVEL = 3,      /* a compromise between speed and size */
    GROWTH_BYTES = 1 << 22  /* the in-memory file grows in these steps; affects only speed */
};

/* Consecutive sources with the same size, geometry and orientation, which share one dataset. */
typedef struct Stack {
    size_t first, count;
    Distribution head; /* its first source */
    bool shares_angles;
    AngleList h, v; /* of each source in turn */
    Buffer scans;   /* likewise, each as a note that ends in a NUL */
    bool has_scans;
} Stack;

typedef struct Archive {
    Hdf5 hdf5;
    const Lamp *lamp;
    Coder coder;
    hid_t file;
} Archive;

static void put_attribute(Archive *archive, hid_t owner, const char *name, const char *text)
{
    Hdf5 *hdf5 = &archive->hdf5;
    hid_t type = hdf5_text_type(hdf5);
    hid_t space = hdf5_keep(hdf5, H5Screate(H5S_SCALAR));
    hid_t attribute =
        hdf5_keep(hdf5, H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    hdf5_check(hdf5, H5Awrite(attribute, type, &text));
}

/* With no time stamps, so that the same lamp gives the same file. */
static hid_t without_timestamps(Hdf5 *hdf5, hid_t kind)
{
    hid_t options = hdf5_keep(hdf5, H5Pcreate(kind));
    hdf5_check(hdf5, H5Pset_obj_track_times(options, false));
    return options;
}

static hid_t put_array(Archive *archive, hid_t group, const char *name, hid_t type, size_t rows,
                       size_t columns, const void *values)
{
    Hdf5 *hdf5 = &archive->hdf5;
    const hsize_t shape[] = {rows, columns};
    hid_t space = hdf5_keep(hdf5, H5Screate_simple(rows > 0 ? 2 : 1, shape + (rows == 0), NULL));
    hid_t set =
        hdf5_keep(hdf5, H5Dcreate2(group, name, type, space, H5P_DEFAULT,
                                   without_timestamps(hdf5, H5P_DATASET_CREATE), H5P_DEFAULT));
    hdf5_check(hdf5, H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    return set;
}

/* Writes one string from each of `count` structs of `record_size` bytes. `first` points to the
 * string's field in the first struct. */
static hid_t put_texts(Archive *archive, hid_t group, const char *name, char *const *first,
                       size_t record_size, size_t count)
{
    const char **texts = calloc(count + 1, sizeof *texts);
    archive->hdf5.failed |= !texts;
    for (size_t i = 0; texts && i < count; i++) {
        memcpy(&texts[i], (const char *)first + i * record_size, sizeof *texts);
    }
    hid_t set = put_array(archive, group, name, hdf5_text_type(&archive->hdf5), 0, count, texts);
    free(texts);
    return set;
}

static void attach_scale(Archive *archive, hid_t set, unsigned dimension, hid_t scale,
                         const char *label)
{
    hdf5_check(&archive->hdf5, H5DSset_scale(scale, label));
    hdf5_check(&archive->hdf5, H5DSattach_scale(set, scale, dimension));
    hdf5_check(&archive->hdf5, H5DSset_label(set, dimension, label));
}

/* The note is empty for a source that was measured on its own nodes. */
static void append_scans(Stack *stack, const Distribution *table)
{
    const ScanList *scans = &table->scans;
    bool is_needed = scan_note_is_needed(scans, table);
    for (size_t i = 0; is_needed && i < scans->count; i++) {
        buffer_add_text(&stack->scans, i > 0 ? " " : "");
        scan_note_write(&stack->scans, &scans->items[i]);
    }
    buffer_add_string(&stack->scans, "");
    stack->has_scans |= is_needed;
}

static bool find_stack(Archive *archive, Stack *stack, lid_error *error)
{
    const Distribution *head = &stack->head;
    bool ok = lamp_read_source(archive->lamp, stack->first, &archive->coder, &stack->head, error);
    bool fits = true;
    stack->shares_angles = true;
    while (ok && fits && stack->first + stack->count < archive->lamp->sources.count) {
        Distribution table;
        ok = lamp_read_source(archive->lamp, stack->first + stack->count, &archive->coder, &table,
                              error);
        fits = ok && table.h.count == head->h.count && table.v.count == head->v.count &&
               table.geometry == head->geometry &&
               orientation_equal(table.orientation, head->orientation);
        if (fits) {
            stack->count++;
            append_scans(stack, &table);
            stack->shares_angles &= distribution_same_nodes(&table, head);
            ok = (angle_list_add(&stack->h, table.h) && angle_list_add(&stack->v, table.v)) ||
                 lid_fail_memory(error);
        }
        distribution_free(&table);
    }
    return ok;
}

/* Uses the shuffle and deflate filters, because every HDF5 library has them. */
static hid_t create_values(Archive *archive, hid_t group, const Stack *stack)
{
    Hdf5 *hdf5 = &archive->hdf5;
    size_t per_chunk =
        CLAMP(CHUNK_VALUES / MAX(distribution_size(&stack->head), 1), 1, stack->count);
    const hsize_t shape[] = {stack->count, stack->head.v.count, stack->head.h.count};
    const hsize_t chunk[] = {per_chunk, shape[1], shape[2]};
    hid_t options = without_timestamps(hdf5, H5P_DATASET_CREATE);
    hdf5_check(hdf5, H5Pset_chunk(options, 3, chunk));
    hdf5_check(hdf5, H5Pset_shuffle(options));
    hdf5_check(hdf5, H5Pset_deflate(options, DEFLATE_LEVEL));
    hid_t space = hdf5_keep(hdf5, H5Screate_simple(3, shape, NULL));
    return hdf5_keep(hdf5, H5Dcreate2(group, "intensity", H5T_IEEE_F32LE, space, H5P_DEFAULT,
                                      options, H5P_DEFAULT));
}

static bool put_values(Archive *archive, hid_t set, const Stack *stack, lid_error *error)
{
    Hdf5 *hdf5 = &archive->hdf5;
    const hsize_t one[] = {1, stack->head.v.count, stack->head.h.count};
    hid_t in_memory = hdf5_keep(hdf5, H5Screate_simple(3, one, NULL));
    hid_t in_file = hdf5_keep(hdf5, H5Dget_space(set));
    for (size_t i = 0; i < stack->count && !hdf5->failed; i++) {
        Distribution table;
        if (!lamp_read_source(archive->lamp, stack->first + i, &archive->coder, &table, error)) {
            return false;
        }
        hdf5_check(hdf5, H5Sselect_hyperslab(in_file, H5S_SELECT_SET, (const hsize_t[]){i, 0, 0},
                                             NULL, one, NULL));
        hdf5_check(hdf5,
                   H5Dwrite(set, H5T_NATIVE_FLOAT, in_memory, in_file, H5P_DEFAULT, table.cd));
        distribution_free(&table);
    }
    return true;
}

static void put_scans(Archive *archive, hid_t group, const Stack *stack)
{
    char **notes = calloc(stack->count, sizeof *notes);
    archive->hdf5.failed |= !notes || stack->scans.failed;
    if (notes && !stack->scans.failed) {
        for (size_t i = 0; i < stack->count; i++) {
            notes[i] = i == 0 ? stack->scans.items : strchr(notes[i - 1], '\0') + 1;
        }
        put_texts(archive, group, "scan", notes, sizeof *notes, stack->count);
    }
    free(notes);
}

static bool put_stack(Archive *archive, hid_t group, const Stack *stack, lid_error *error)
{
    const Distribution *head = &stack->head;
    size_t rows = stack->shares_angles ? 0 : stack->count;
    hid_t set = create_values(archive, group, stack);
    hid_t h =
        put_array(archive, group, "h", H5T_NATIVE_DOUBLE, rows, head->h.count, stack->h.items);
    hid_t v =
        put_array(archive, group, "v", H5T_NATIVE_DOUBLE, rows, head->v.count, stack->v.items);
    hid_t names =
        put_texts(archive, group, "source", &archive->lamp->sources.items[stack->first].name,
                  sizeof(LampSource), stack->count);
    put_attribute(archive, set, "units", "cd");
    put_attribute(archive, set, "geometry", head->geometry == GEOMETRY_A ? "A" : "B");
    put_attribute(archive, h, "units", "degree");
    put_attribute(archive, v, "units", "degree");
    attach_scale(archive, set, 0, names, "source");
    attach_scale(archive, set, 1, v, "V");
    attach_scale(archive, set, 2, h, "H");
    if (!orientation_equal(head->orientation, orientation_level())) {
        put_array(archive, group, "orientation", H5T_NATIVE_DOUBLE, 3, 3, &head->orientation);
    }
    if (stack->has_scans) {
        put_scans(archive, group, stack);
    }
    return put_values(archive, set, stack, error);
}

static hid_t create_group(Archive *archive, const char *name)
{
    Hdf5 *hdf5 = &archive->hdf5;
    return hdf5_keep(hdf5, H5Gcreate2(archive->file, name, H5P_DEFAULT,
                                      without_timestamps(hdf5, H5P_GROUP_CREATE), H5P_DEFAULT));
}

static bool put_stacks(Archive *archive, lid_error *error)
{
    size_t count = archive->lamp->sources.count;
    bool ok = true;
    for (size_t first = 0, number = 1; ok && first < count; number++) {
        size_t open_handles = archive->hdf5.handles.count;
        Stack stack = {.first = first};
        char name[32];
        snprintf(name, sizeof name, "stack_%zu", number);
        ok = find_stack(archive, &stack, error) &&
             put_stack(archive, stack.count == count ? archive->file : create_group(archive, name),
                       &stack, error);
        first += stack.count;
        hdf5_release(&archive->hdf5, open_handles);
        distribution_free(&stack.head);
        buffer_free(&stack.scans);
        free(stack.h.items);
        free(stack.v.items);
    }
    return ok;
}

static void put_modes(Archive *archive)
{
    const Lamp *lamp = archive->lamp;
    Buffer weights = {0};
    for (size_t i = 0; i < lamp->modes.count; i++) {
        buffer_add(&weights, lamp->modes.items[i].weights, lamp->sources.count * sizeof(float));
    }
    archive->hdf5.failed |= weights.failed;
    if (weights.count > 0 && !weights.failed) {
        hid_t group = create_group(archive, "modes");
        hid_t set = put_array(archive, group, "weights", H5T_NATIVE_FLOAT, lamp->modes.count,
                              lamp->sources.count, weights.items);
        attach_scale(archive, set, 0,
                     put_texts(archive, group, "name", &lamp->modes.items->name, sizeof(Mode),
                               lamp->modes.count),
                     "mode");
    }
    buffer_free(&weights);
}

static void put_notes(Archive *archive)
{
    const Lamp *lamp = archive->lamp;
    Buffer sources = {0};
    for (size_t i = 0; i < lamp->notes.count; i++) {
        BUFFER_ADD_AS(&sources, int32_t, lamp->notes.items[i].source);
    }
    archive->hdf5.failed |= sources.failed;
    if (sources.count > 0 && !sources.failed) {
        hid_t group = create_group(archive, "metadata");
        put_texts(archive, group, "key", &lamp->notes.items->key, sizeof(Note), lamp->notes.count);
        put_texts(archive, group, "value", &lamp->notes.items->value, sizeof(Note),
                  lamp->notes.count);
        put_array(archive, group, "source", H5T_NATIVE_INT32, 0, lamp->notes.count, sources.items);
    }
    buffer_free(&sources);
}

static bool put_colour_map(Archive *archive, hid_t group, size_t source, lid_error *error)
{
    size_t open_handles = archive->hdf5.handles.count;
    Distribution table;
    ColourMap map = {0};
    bool ok = lamp_read_source(archive->lamp, source, &archive->coder, &table, error) &&
              lamp_read_colour_map(archive->lamp, source, &table, &archive->coder, &map, error);
    if (ok) {
        char name[32];
        snprintf(name, sizeof name, "x_%zu", source);
        put_array(archive, group, name, H5T_NATIVE_FLOAT, table.v.count, table.h.count, map.x.cd);
        name[0] = 'y';
        put_array(archive, group, name, H5T_NATIVE_FLOAT, table.v.count, table.h.count, map.y.cd);
    }
    hdf5_release(&archive->hdf5, open_handles);
    colour_map_free(&map);
    distribution_free(&table);
    return ok;
}

static bool put_colours(Archive *archive, lid_error *error)
{
    const Lamp *lamp = archive->lamp;
    hid_t group = create_group(archive, "colour");
    lid_xy *pairs = calloc(lamp->sources.count, sizeof *pairs);
    bool ok = pairs || lid_fail_memory(error);
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        lid_colour colour = lamp->sources.items[i].colour;
        pairs[i] = colour.kind == LID_COLOUR_UNIFORM ? colour.xy : (lid_xy){NAN, NAN};
        ok = colour.kind != LID_COLOUR_OVER_ANGLE || put_colour_map(archive, group, i, error);
    }
    if (ok) {
        put_array(archive, group, "xy", H5T_NATIVE_DOUBLE, lamp->sources.count, 2, pairs);
    }
    free(pairs);
    return ok;
}

static bool hdf5_write(Export *job, Buffer *out, lid_error *error)
{
    Archive archive = {.lamp = job->lamp};
    Hdf5 *hdf5 = &archive.hdf5;
    hdf5_start(hdf5);
    hid_t access = hdf5_keep(hdf5, H5Pcreate(H5P_FILE_ACCESS));
    hdf5_check(hdf5, H5Pset_fapl_core(access, GROWTH_BYTES, false));
    /* libhdf5 takes in-memory files of one name for one file, so the address of `archive` sets this
     * one apart from those that other threads are writing. It also first tries to open the name on
     * disk, so we give a path that cannot exist. */
    char name[64];
    snprintf(name, sizeof name, "/dev/null/lamp-%p.h5", (void *)&archive);
    archive.file = hdf5_keep(
        hdf5, H5Fcreate(name, H5F_ACC_TRUNC, without_timestamps(hdf5, H5P_FILE_CREATE), access));
    size_t open_handles = hdf5->handles.count;
    put_attribute(&archive, archive.file, "format", HDF5_FORMAT_NAME);
    put_attribute(&archive, archive.file, "name", job->lamp->name);
    bool ok = put_stacks(&archive, error);
    ok = ok && (!lamp_has_colour(job->lamp) || put_colours(&archive, error));
    put_modes(&archive);
    put_notes(&archive);
    hdf5_release(hdf5, open_handles);
    hdf5_check(hdf5, H5Fflush(archive.file, H5F_SCOPE_GLOBAL));
    ssize_t size = H5Fget_file_image(archive.file, NULL, 0);
    void *image = size > 0 ? buffer_extend(out, (size_t)size) : NULL;
    hdf5->failed |= !image || H5Fget_file_image(archive.file, image, (size_t)size) != size;
    hdf5_finish(hdf5);
    coder_free(&archive.coder);
    return ok && (!hdf5->failed || lid_fail_as(LID_ERROR_IO, error, NULL, 0,
                                               "the HDF5 library cannot make the file"));
}

const Writer hdf5_writer = {"h5 hdf5", .takes_whole_lamp = true, .holds_colour = true,
                            .photometries = "", .write = hdf5_write};
