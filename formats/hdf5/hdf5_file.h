/* What the HDF5 reader and writer share: a file in memory, and handles that close with it. */
#ifndef LID_HDF5_FILE_H
#define LID_HDF5_FILE_H

#include "base/list.h"

#include <hdf5.h>
#include <hdf5_hl.h>

#define HDF5_MAGIC "\x89HDF\r\n\x1a\n"
#define HDF5_FORMAT_NAME "lid lamp 1"

/* libhdf5 safely rejects the invalid handle that a failed call returns. So callers carry on after a
 * failure, and check `failed` once at the end. */
typedef struct Hdf5 {
    LIST_OF(hid_t) handles;
    bool failed;
} Hdf5;

void hdf5_start(Hdf5 *hdf5);
hid_t hdf5_keep(Hdf5 *hdf5, hid_t handle);
void hdf5_check(Hdf5 *hdf5, herr_t status);

/* Closes all but the first `count` handles. */
void hdf5_release(Hdf5 *hdf5, size_t count);
void hdf5_finish(Hdf5 *hdf5);

hid_t hdf5_text_type(Hdf5 *hdf5); /* UTF-8 of any length */

#endif
