#include "formats/hdf5/hdf5_archive.h"

#include <stdio.h>

enum {
    MOST_ARRAY_VALUES = 1 << 25,
    CACHE_SLOTS = 20011, /* a prime */
    CACHE_BYTES = 96 << 20
};

static herr_t list_dataset(hid_t group, const char *name, const H5L_info_t *link, void *list)
{
    hid_t set = link->type == H5L_TYPE_HARD ? H5Dopen2(group, name, H5P_DEFAULT) : -1;
    if (set >= 0) {
        buffer_printf(list, " %s", name);
        H5Dclose(set);
    }
    return ((Buffer *)list)->count > 400;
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

/* Only what is in the file itself: HDF5 can also point into any other file on the disk. */
bool archive_open_dataset(Archive *archive, const char *group, const char *name, Dataset *set)
{
    Hdf5 *hdf5 = &archive->hdf5;
    char path[512];
    snprintf(path, sizeof path, "%s%s", group, name);
    hid_t access = hdf5_keep(hdf5, H5Pcreate(H5P_DATASET_ACCESS));
    hdf5_check(hdf5, H5Pset_elink_cb(access, refuse_link, NULL));
    /* A chunk may span many sources, and would otherwise be unpacked again for each. */
    hdf5_check(hdf5, H5Pset_chunk_cache(access, CACHE_SLOTS, CACHE_BYTES, 1));
    *set = (Dataset){hdf5_keep(hdf5, H5Dopen2(archive->file, path, access)), .size = 1};
    if (set->id < 0) {
        return archive_fail_with_datasets(archive, "no dataset ", path);
    }
    hid_t options = hdf5_keep(hdf5, H5Dget_create_plist(set->id));
    if (H5Pget_external_count(options) != 0 || H5Pget_layout(options) == H5D_VIRTUAL) {
        return reading_fail(archive->reading, 0,
                            "%.100s is kept in other files, which are not read", path);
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

static bool read_all(Archive *archive, const Dataset *set, hid_t type, size_t value_size,
                     void **values)
{
    if (set->size > MOST_ARRAY_VALUES) {
        return reading_fail(archive->reading, 0,
                            "a list of %zu angles, names or weights is past the limit", set->size);
    }
    *values = calloc(set->size + 1, value_size);
    return (*values || lid_fail_memory(archive->reading->error)) &&
           (H5Dread(set->id, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, *values) >= 0 ||
            reading_fail(archive->reading, 0,
                         "a list of angles, names or weights is damaged or of the wrong type"));
}

bool archive_read_numbers(Archive *archive, const char *group, const char *name, Numbers *numbers)
{
    void *values = NULL;
    bool ok = archive_open_dataset(archive, group, name, &numbers->set) &&
              read_all(archive, &numbers->set, H5T_NATIVE_DOUBLE, sizeof(double), &values);
    numbers->values = values;
    return ok;
}

bool archive_read_texts(Archive *archive, const char *group, const char *name, Texts *texts)
{
    void *values = NULL;
    bool ok =
        archive_open_dataset(archive, group, name, &texts->set) &&
        read_all(archive, &texts->set, hdf5_text_type(&archive->hdf5), sizeof(char *), &values);
    texts->values = values;
    return ok;
}

Span texts_at(const Texts *texts, size_t index)
{
    return span_of(texts->values && texts->values[index] ? texts->values[index] : "");
}

void texts_free(Texts *texts)
{
    for (size_t i = 0; texts->values && i < texts->set.size; i++) {
        H5free_memory(texts->values[i]);
    }
    free(texts->values);
}

Attribute attribute_read(hid_t owner, const char *name)
{
    Attribute attribute = {""};
    Hdf5 own = {0};
    hid_t id = hdf5_keep(&own, H5Aopen(owner, name, H5P_DEFAULT));
    hid_t type = hdf5_keep(&own, H5Aget_type(id));
    bool is_text = H5Tget_class(type) == H5T_STRING &&
                   H5Sget_simple_extent_npoints(hdf5_keep(&own, H5Aget_space(id))) == 1;
    char *text = NULL;
    if (is_text && H5Tis_variable_str(type) > 0 && H5Aread(id, type, &text) >= 0 && text) {
        snprintf(attribute.text, sizeof attribute.text, "%s", text);
        H5free_memory(text);
    } else if (is_text && H5Tis_variable_str(type) == 0 &&
               H5Tget_size(type) < sizeof attribute.text) {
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
