#include "formats/hdf5/hdf5_heap.h"

#include <string.h>

#define COLLECTION_SIGNATURE "GCOL\1" /* with the version, of which there is only one */
#define REFERENCE_TAG "lid: global heap reference"

/* From the specification. A collection and each object in it start with a header of the same
 * shape: eight bytes, then a size. In an object's header, the first two bytes are its index. */
enum {
    ALIGNMENT_BYTES = 8,
    SIZE_OFFSET = 8,
    OBJECT_INDEX_BYTES = 2,
    FREE_SPACE_INDEX = 0,
    /* A reference is the string's length, the collection's address, and the object's index. */
    REFERENCE_LENGTH_BYTES = 4,
    REFERENCE_INDEX_BYTES = 4
};

static uint64_t little_endian(const char *bytes, size_t count)
{
    uint64_t value = 0;
    while (count > 0) {
        value = value << 8 | (unsigned char)bytes[--count];
    }
    return value;
}

static size_t aligned(size_t size)
{
    return (size + ALIGNMENT_BYTES - 1) / ALIGNMENT_BYTES * ALIGNMENT_BYTES;
}

static size_t header_bytes(const GlobalHeap *heap)
{
    return aligned(SIZE_OFFSET + heap->length_bytes);
}

static int compare_objects(const void *left, const void *right)
{
    const HeapObject *a = left;
    const HeapObject *b = right;
    if (a->collection_address != b->collection_address) {
        return a->collection_address < b->collection_address ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static bool add_collection(GlobalHeap *heap, uint64_t address, Span collection)
{
    const size_t header = header_bytes(heap);
    size_t offset = header;
    while (offset + header <= collection.size) {
        const char *start = collection.start + offset;
        uint64_t index = little_endian(start, OBJECT_INDEX_BYTES);
        uint64_t size = little_endian(start + SIZE_OFFSET, heap->length_bytes);
        if (size > collection.size) {
            return false;
        }
        /* Only the free space counts its own header in its size. */
        size_t step = index == FREE_SPACE_INDEX ? (size_t)size : header + aligned((size_t)size);
        if (step < header || step > collection.size - offset) {
            return false;
        }
        HeapObject object = {address, index, {start + header, (size_t)size}};
        if (index != FREE_SPACE_INDEX && !LIST_PUSH(heap->objects, object)) {
            return false;
        }
        offset += step;
    }
    return offset <= collection.size;
}

/* A file has no list of its collections, so we search for their signature. A match whose size goes
 * past the end of the file is skipped: it may be chance, and libhdf5 would not load it either. */
static bool add_collections(GlobalHeap *heap, Span bytes)
{
    size_t previous_end = 0;
    for (size_t address = 0; address + header_bytes(heap) <= bytes.size; address++) {
        const char *start = bytes.start + address;
        if (memcmp(start, COLLECTION_SIGNATURE, strlen(COLLECTION_SIGNATURE)) != 0) {
            continue;
        }
        uint64_t size = little_endian(start + SIZE_OFFSET, heap->length_bytes);
        if (size > bytes.size - address) {
            continue;
        }
        if (address < previous_end || !add_collection(heap, address, (Span){start, (size_t)size})) {
            return false;
        }
        previous_end = address + (size_t)size;
    }
    return true;
}

static bool sort_unique_objects(GlobalHeap *heap)
{
    HeapObject *objects = heap->objects.items;
    if (heap->objects.count > 0) {
        qsort(objects, heap->objects.count, sizeof *objects, compare_objects);
    }
    for (size_t i = 1; i < heap->objects.count; i++) {
        if (compare_objects(&objects[i - 1], &objects[i]) == 0) {
            return false;
        }
    }
    return true;
}

bool global_heap_load(GlobalHeap *heap, hid_t file, Span bytes)
{
    *heap = (GlobalHeap){0};
    Hdf5 own = {0};
    hsize_t base = 0; /* addresses count from the end of the user block */
    hid_t properties = hdf5_keep(&own, H5Fget_create_plist(file));
    hdf5_check(&own, H5Pget_sizes(properties, &heap->address_bytes, &heap->length_bytes));
    hdf5_check(&own, H5Pget_userblock(properties, &base));
    hdf5_finish(&own);
    return !own.failed && base <= bytes.size &&
           add_collections(heap, (Span){bytes.start + base, bytes.size - (size_t)base}) &&
           sort_unique_objects(heap);
}

void global_heap_free(GlobalHeap *heap)
{
    free(heap->objects.items);
    *heap = (GlobalHeap){0};
}

/* A type conversion for libhdf5 that leaves the stored bytes as they are. It accepts only our own
 * tagged type as its target, so other users of libhdf5 in this process are not affected. */
static herr_t keep_references(hid_t from, hid_t to, H5T_cdata_t *state, size_t count, size_t stride,
                              size_t background_stride, void *values, void *background,
                              hid_t transfer)
{
    (void)count, (void)stride, (void)background_stride, (void)values, (void)background,
        (void)transfer;
    if (state->command != H5T_CONV_INIT) {
        return 0;
    }
    char *tag = H5Tget_tag(to);
    bool is_ours = tag && strcmp(tag, REFERENCE_TAG) == 0 && H5Tget_size(from) == H5Tget_size(to);
    H5free_memory(tag);
    state->need_bkg = H5T_BKG_NO;
    return is_ours ? 0 : -1;
}

static bool read_references(hid_t object, size_t reference_bytes, char *references)
{
    Hdf5 own = {0};
    bool is_attribute = H5Iget_type(object) == H5I_ATTR;
    hid_t stored = hdf5_keep(&own, is_attribute ? H5Aget_type(object) : H5Dget_type(object));
    hid_t raw = hdf5_keep(&own, H5Tcreate(H5T_OPAQUE, reference_bytes));
    hdf5_check(&own, H5Tset_tag(raw, REFERENCE_TAG));
    bool ok = !own.failed && H5Tis_variable_str(stored) > 0 &&
              H5Tregister(H5T_PERS_SOFT, REFERENCE_TAG, stored, raw, keep_references) >= 0;
    if (ok) {
        ok = (is_attribute ? H5Aread(object, raw, references)
                           : H5Dread(object, raw, H5S_ALL, H5S_ALL, H5P_DEFAULT, references)) >= 0;
        H5Tunregister(H5T_PERS_SOFT, REFERENCE_TAG, -1, -1, keep_references);
    }
    hdf5_finish(&own);
    return ok;
}

static bool resolve_reference(const GlobalHeap *heap, const char *reference, Span *string)
{
    const char *address = reference + REFERENCE_LENGTH_BYTES;
    uint64_t length = little_endian(reference, REFERENCE_LENGTH_BYTES);
    HeapObject key = {little_endian(address, heap->address_bytes),
                      little_endian(address + heap->address_bytes, REFERENCE_INDEX_BYTES)};
    *string = span_of("");
    if (key.collection_address == 0) { /* a string that was never written */
        return length == 0;
    }
    if (heap->objects.count == 0) {
        return false;
    }
    const HeapObject *object =
        bsearch(&key, heap->objects.items, heap->objects.count, sizeof key, compare_objects);
    if (!object || object->data.size != length) {
        return false;
    }
    *string = (Span){object->data.start, strnlen(object->data.start, object->data.size)};
    return true;
}

bool global_heap_read_strings(const GlobalHeap *heap, hid_t object, size_t count, Span *strings)
{
    size_t reference_bytes = REFERENCE_LENGTH_BYTES + heap->address_bytes + REFERENCE_INDEX_BYTES;
    char *references = calloc(count, reference_bytes);
    bool ok = references && read_references(object, reference_bytes, references);
    for (size_t i = 0; ok && i < count; i++) {
        ok = resolve_reference(heap, references + i * reference_bytes, &strings[i]);
    }
    free(references);
    return ok;
}
