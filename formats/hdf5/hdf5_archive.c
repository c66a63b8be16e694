#include "formats/hdf5/hdf5_archive.h"

#include "base/maths.h"

#include <stdio.h>

enum {
    MOST_ARRAY_VALUES = 1 << 25, /* limits what a damaged size can allocate: 256 MB of doubles */
    /* The chunk cache. libhdf5 advises a prime number of slots. The sizes are a choice, which
     * affects only speed and memory. */
    CACHE_SLOTS = 20011,
    CACHE_BYTES = 96 << 20,
    MOST_LISTED_BYTES = 400,   /* of dataset names, so that they fit in an error message */
    EXTERNAL_FILES_MESSAGE = 7 /* the type of this object header message, from the specification */
};

static herr_t list_dataset(hid_t group, const char *name, const H5L_info_t *link, void *list)
{
    hid_t set = link->type == H5L_TYPE_HARD ? H5Dopen2(group, name, H5P_DEFAULT) : -1;
    if (set >= 0) {
        buffer_printf(list, " %s", name);
        H5Dclose(set);
    }
    return ((Buffer *)list)->count > MOST_LISTED_BYTES;
}

bool archive_fail_with_datasets(Archive *archive, const char *cause, const char *name)
{
    Buffer list = {0};
    H5Lvisit(archive->file, H5_INDEX_NAME, H5_ITER_INC, list_dataset, &list);
    (void)reading_fail(archive->reading, 0, "%s%.100s; the file has:%s", cause, name,
                       buffer_text(&list));
    buffer_free(&list);
    return false;
}

static herr_t refuse_link(const char *parent_file, const char *parent_group, const char *file,
                          const char *object, unsigned *flags, hid_t access, void *context)
{
    (void)parent_file, (void)parent_group, (void)file, (void)object, (void)flags, (void)access,
        (void)context;
    return -1;
}

static bool read_object_header(hid_t object, H5O_hdr_info_t *header)
{
#if H5_VERSION_GE(1, 12, 0)
    H5O_native_info_t info = {};
    herr_t status = H5Oget_native_info(object, &info, H5O_NATIVE_INFO_HDR);
#else
    H5O_info_t info = {};
    herr_t status = H5Oget_info2(object, &info, H5O_INFO_HDR);
#endif
    *header = info.hdr;
    return status >= 0;
}

/* HDF5 lets a dataset keep its values in any other file on the disk: external or virtual storage.
 */
static bool check_storage(Archive *archive, hid_t dataset, const char *path)
{
    Hdf5 *hdf5 = &archive->hdf5;
    hid_t type = hdf5_keep(hdf5, H5Dget_type(dataset));
    H5T_class_t kind = H5Tget_class(type);
    bool is_inside;
    if (kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM) {
        hid_t options = hdf5_keep(hdf5, H5Dget_create_plist(dataset));
        is_inside = H5Pget_external_count(options) == 0 && H5Pget_layout(options) != H5D_VIRTUAL;
    } else if (kind == H5T_STRING) {
        /* H5Dget_create_plist would follow the fill value into the global heap, unchecked.
         * Virtual storage has a size of 0. */
        H5O_hdr_info_t header;
        is_inside = read_object_header(dataset, &header) &&
                    !(header.mesg.present & (1U << EXTERNAL_FILES_MESSAGE)) &&
                    H5Dget_storage_size(dataset) > 0;
    } else {
        return reading_fail(archive->reading, 0, "%.100s is damaged or of the wrong type", path);
    }
    return is_inside ||
           reading_fail(archive->reading, 0, "%.100s is %skept in other files, which are not read",
                        path, kind == H5T_STRING ? "unwritten, or " : "");
}

bool archive_open_dataset(Archive *archive, const char *group, const char *name, Dataset *set)
{
    Hdf5 *hdf5 = &archive->hdf5;
    char path[512];
    snprintf(path, sizeof path, "%s%s", group, name);
    hid_t access = hdf5_keep(hdf5, H5Pcreate(H5P_DATASET_ACCESS));
    hdf5_check(hdf5, H5Pset_elink_cb(access, refuse_link, NULL));
    /* A chunk may span many sources. Without a cache it would be decompressed again for each. */
    hdf5_check(hdf5, H5Pset_chunk_cache(access, CACHE_SLOTS, CACHE_BYTES, 1));
    *set = (Dataset){hdf5_keep(hdf5, H5Dopen2(archive->file, path, access)), .size = 1};
    if (set->id < 0) {
        return archive_fail_with_datasets(archive, "no dataset ", path);
    }
    if (!check_storage(archive, set->id, path)) {
        return false;
    }
    hid_t space = hdf5_keep(hdf5, H5Dget_space(set->id));
    set->rank = H5Sget_simple_extent_ndims(space);
    bool fits =
        set->rank >= 1 && set->rank <= 3 && H5Sget_simple_extent_dims(space, set->shape, NULL) >= 0;
    for (int i = 0; fits && i < set->rank; i++) {
        fits = set->shape[i] > 0 && set->shape[i] <= LID_MAX_SOURCES;
        set->size *= set->shape[i];
    }
    return fits || reading_fail(
                       archive->reading, 0,
                       "%.100s is empty, past the limits, or has more than three dimensions", path);
}

static void *allocate_list(Archive *archive, const Dataset *set, size_t value_size)
{
    if (set->size > MOST_ARRAY_VALUES) {
        (void)reading_fail(archive->reading, 0,
                           "a list of %zu angles, names or weights is past the limit", set->size);
        return NULL;
    }
    void *values = calloc(set->size + 1, value_size);
    if (!values) {
        (void)lid_fail_memory(archive->reading->error);
    }
    return values;
}

static bool fail_list(Archive *archive, const char *group, const char *name)
{
    return reading_fail(archive->reading, 0, "the list %s%.100s is damaged or of the wrong type",
                        group, name);
}

bool archive_read_numbers(Archive *archive, const char *group, const char *name, Numbers *numbers)
{
    if (!archive_open_dataset(archive, group, name, &numbers->set)) {
        return false;
    }
    numbers->values = allocate_list(archive, &numbers->set, sizeof *numbers->values);
    return numbers->values && (H5Dread(numbers->set.id, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL,
                                       H5P_DEFAULT, numbers->values) >= 0 ||
                               fail_list(archive, group, name));
}

bool archive_read_texts(Archive *archive, const char *group, const char *name, Texts *texts)
{
    if (!archive_open_dataset(archive, group, name, &texts->set)) {
        return false;
    }
    texts->values = allocate_list(archive, &texts->set, sizeof *texts->values);
    return texts->values && (global_heap_read_strings(&archive->heap, texts->set.id,
                                                      texts->set.size, texts->values) ||
                             fail_list(archive, group, name));
}

Attribute attribute_read(Archive *archive, hid_t owner, const char *name)
{
    Attribute attribute = {""};
    Hdf5 own = {0};
    hid_t id = hdf5_keep(&own, H5Aopen(owner, name, H5P_DEFAULT));
    hid_t type = hdf5_keep(&own, H5Aget_type(id));
    bool is_text = H5Tget_class(type) == H5T_STRING &&
                   H5Sget_simple_extent_npoints(hdf5_keep(&own, H5Aget_space(id))) == 1;
    if (is_text && H5Tis_variable_str(type) > 0) {
        Span text;
        if (global_heap_read_strings(&archive->heap, id, 1, &text)) {
            memcpy(attribute.text, text.start, MIN(text.size, sizeof attribute.text - 1));
        } else {
            snprintf(archive->damaged_attribute, sizeof archive->damaged_attribute, "%s", name);
        }
    } else if (is_text && H5Tget_size(type) < sizeof attribute.text) {
        H5Aread(id, type, attribute.text);
    }
    hdf5_finish(&own);
    return attribute;
}

bool archive_has_link(const Archive *archive, const char *group, const char *name)
{
    char path[64];
    snprintf(path, sizeof path, "%s%s", group, name);
    return H5Lexists(archive->file, path, H5P_DEFAULT) > 0;
}
