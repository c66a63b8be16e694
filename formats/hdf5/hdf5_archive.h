/* The datasets and attributes of an untrusted HDF5 file. */
#ifndef LID_HDF5_ARCHIVE_H
#define LID_HDF5_ARCHIVE_H

#include "formats/hdf5/hdf5_heap.h"
#include "formats/lamp/reading/reading.h"

typedef struct Archive {
    Hdf5 hdf5;
    Reading *reading;
    hid_t file;
    GlobalHeap heap;
    char damaged_attribute[64]; /* the name of one whose text could not be read, or empty */
} Archive;

typedef struct Dataset {
    hid_t id;
    int rank;
    hsize_t shape[3];
    size_t size;
} Dataset;

typedef struct Numbers {
    Dataset set;
    double *values;
} Numbers;

typedef struct Texts {
    Dataset set;
    Span *values; /* they point into the file's bytes */
} Texts;

typedef struct Attribute {
    char text[512];
} Attribute;

/* `group` is empty, or ends with a slash. */
bool archive_has_link(const Archive *archive, const char *group, const char *name);
bool archive_open_dataset(Archive *archive, const char *group, const char *name, Dataset *set);

/* The caller frees `values`, even after a failure. */
bool archive_read_numbers(Archive *archive, const char *group, const char *name, Numbers *numbers);
bool archive_read_texts(Archive *archive, const char *group, const char *name, Texts *texts);

/* Empty if the attribute is absent or is not text. Damage sets `damaged_attribute`. */
Attribute attribute_read(Archive *archive, hid_t owner, const char *name);

/* Fails with the cause and the name, and lists the datasets that the file has. */
bool archive_fail_with_datasets(Archive *archive, const char *cause, const char *name);

#endif
