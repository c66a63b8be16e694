#include "formats/base/zip_write.h"

#include <zip.h>

enum {
    DEFLATE_LEVEL = 6,
    FIRST_DOS_DATE = 1 << 5 | 1 /* 1 January 1980 */
};

static bool add_member(zip_t *zip, ZipMember member)
{
    zip_source_t *source = zip_source_buffer(zip, member.bytes.start, member.bytes.size, 0);
    zip_int64_t index = source ? zip_file_add(zip, member.name, source, ZIP_FL_ENC_UTF_8) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    return zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, DEFLATE_LEVEL) == 0 &&
           zip_file_set_dostime(zip, (zip_uint64_t)index, 0, FIRST_DOS_DATE, 0) == 0;
}

static bool fill(zip_source_t *archive, const ZipMember *members, size_t count)
{
    zip_t *zip = zip_open_from_source(archive, ZIP_TRUNCATE, NULL);
    if (!zip) {
        return false;
    }
    zip_source_keep(archive); /* closing the zip lets go of it */
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = members[i].bytes.size == 0 || add_member(zip, members[i]);
    }
    if (!ok || zip_close(zip) != 0) {
        zip_discard(zip);
        return false;
    }
    return true;
}

static bool copy_out(Buffer *out, zip_source_t *archive)
{
    zip_stat_t status;
    if (zip_source_stat(archive, &status) != 0 || zip_source_open(archive) != 0) {
        return false;
    }
    void *room = buffer_extend(out, status.size);
    bool ok = room && zip_source_read(archive, room, status.size) == (zip_int64_t)status.size;
    zip_source_close(archive);
    return ok;
}

/* The archive is written to memory, so running out of memory is the only way to fail. */
bool zip_write(Buffer *out, const ZipMember *members, size_t count, lid_error *error)
{
    zip_source_t *archive = zip_source_buffer_create(NULL, 0, 0, NULL);
    bool ok = archive && fill(archive, members, count) && copy_out(out, archive);
    zip_source_free(archive);
    return ok || lid_fail_memory(error);
}
