/* The global heap of an HDF5 file, which holds its variable-length strings.
 *
 * libhdf5 1.10 trusts the sizes and indices that it finds there, so a damaged file makes it loop
 * for ever or crash. We therefore parse the heap ourselves, by the section "Global Heap" of the
 * HDF5 File Format Specification, and ask libhdf5 only for each string's reference into it. */
#ifndef LID_HDF5_HEAP_H
#define LID_HDF5_HEAP_H

#include "formats/base/span.h"
#include "formats/hdf5/hdf5_file.h"

typedef struct HeapObject {
    uint64_t collection_address;
    uint64_t index; /* within its collection */
    Span data;
} HeapObject;

typedef struct GlobalHeap {
    size_t address_bytes, length_bytes; /* the widths of these fields in this file */
    LIST_OF(HeapObject) objects;        /* sorted by collection, then by index */
} GlobalHeap;

/* Finds and checks every heap collection in `bytes`, which libhdf5 has open as `file`. Returns
 * false if one is damaged, or memory runs out. Free the heap whatever this returns. */
bool global_heap_load(GlobalHeap *heap, hid_t file, Span bytes);
void global_heap_free(GlobalHeap *heap);

/* Reads a dataset or an attribute of exactly `count` variable-length strings. They point into the
 * file's bytes. Returns false if it has another type, or if a reference is damaged. */
bool global_heap_read_strings(const GlobalHeap *heap, hid_t object, size_t count, Span *strings);

#endif
