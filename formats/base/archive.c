#include "formats/base/archive.h"

#include "formats/base/text.h"

#include <iconv.h>
#include <stdint.h>
#include <zip.h>

enum {
    MIB = 1 << 20,
    LONGEST_NAME = 1024
};

bool archive_matches(Span bytes)
{
    return bytes.size >= 4 && memcmp(bytes.start, "PK\3\4", 4) == 0;
}

/* The list of members stands at the end, so an older libzip takes a cut archive for none. */
static bool is_cut_short(const zip_error_t *cause)
{
#ifdef ZIP_ER_TRUNCATED_ZIP
    if (zip_error_code_zip(cause) == ZIP_ER_TRUNCATED_ZIP) {
        return true;
    }
#endif
    return zip_error_code_zip(cause) == ZIP_ER_NOZIP;
}

bool archive_open(Archive *archive, Span bytes, const char *path, lid_error *error)
{
    *archive = (Archive){path, NULL, (size_t)FREE_UNPACKED_MIB * MIB + MAX_SWELLING * bytes.size};
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes.start, bytes.size, 0, &cause);
    archive->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!archive->zip) {
        zip_source_free(source);
        lid_error_set(error, LID_ERROR_INPUT, path, 0, "the zip archive is damaged: %s",
                      is_cut_short(&cause) ? "it seems to be cut short"
                                           : zip_error_strerror(&cause));
    }
    zip_error_fini(&cause);
    return archive->zip != NULL;
}

void archive_close(Archive *archive)
{
    if (archive->zip) {
        zip_discard(archive->zip);
    }
    *archive = (Archive){0};
}

static bool is_same_name(const char *stored, const char *wanted)
{
    for (; *stored && *wanted; stored++, wanted++) {
        if ((*stored == '\\' ? '/' : to_lower(*stored)) != to_lower(*wanted)) {
            return false;
        }
    }
    return *stored == *wanted;
}

static zip_int64_t find_spelled(const Archive *archive, const char *name, zip_flags_t encoding)
{
    zip_int64_t count = zip_get_num_entries(archive->zip, 0);
    for (zip_int64_t i = 0; i < count; i++) {
        const char *stored = zip_get_name(archive->zip, (zip_uint64_t)i, encoding);
        if (stored && is_same_name(stored, name)) {
            return i;
        }
    }
    return -1;
}

/* libzip reads an unmarked name as code page 437. In western Europe, Windows writes 850. */
static zip_int64_t find_in_code_page_850(const Archive *archive, const char *name)
{
    iconv_t converter = iconv_open("CP850", "UTF-8");
    if ((intptr_t)converter == -1) {
        return -1;
    }
    char converted[LONGEST_NAME] = {0};
    char *in = (char *)name;
    char *out = converted;
    size_t size = strlen(name);
    size_t room = sizeof converted - 1;
    bool ok = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    return ok ? find_spelled(archive, converted, ZIP_FL_ENC_RAW) : -1;
}

static zip_int64_t find_member(const Archive *archive, const char *name)
{
    zip_int64_t index = zip_name_locate(archive->zip, name, 0);
    index = index >= 0 ? index : find_spelled(archive, name, ZIP_FL_ENC_GUESS);
    return index >= 0 ? index : find_in_code_page_850(archive, name);
}

bool archive_has(const Archive *archive, const char *name)
{
    return find_member(archive, name) >= 0;
}

bool archive_claim(Archive *archive, size_t size, const char *path, lid_error *error)
{
    double size_mib = (double)size / MIB;
    if (size_mib > MAX_MEMBER_MIB) {
        return lid_fail_as(LID_ERROR_LIMIT, error, path, 0,
                           "swells to %.0f MiB, past the limit of %d MiB", size_mib,
                           MAX_MEMBER_MIB);
    }
    if (size > archive->bytes_left) {
        return lid_fail_as(LID_ERROR_LIMIT, error, path, 0,
                           "swells to %.0f MiB, which takes the archive past the limit of %d MiB "
                           "and %d times its own size",
                           size_mib, FREE_UNPACKED_MIB, MAX_SWELLING);
    }
    archive->bytes_left -= size;
    return true;
}

/* Nothing past the stated size is unpacked. Reading on at the end makes libzip check the CRC. */
static bool unpack(zip_file_t *file, size_t size, Member *member, lid_error *error)
{
    char *bytes = buffer_extend(&member->bytes, size);
    if (!bytes) {
        return lid_fail_memory(error);
    }
    char extra = 0;
    if (zip_fread(file, bytes, size) == (zip_int64_t)size && zip_fread(file, &extra, 1) == 0) {
        return true;
    }
    zip_error_t *cause = zip_file_get_error(file);
    return lid_fail(error, buffer_text(&member->path), 0, "the zip archive is damaged: %s",
                    zip_error_code_zip(cause) == ZIP_ER_OK
                        ? "this member is not of the size that it states"
                        : zip_error_strerror(cause));
}

bool archive_read(Archive *archive, const char *name, Member *member, lid_error *error)
{
    buffer_printf(&member->path, "%s[%s]", archive->path, name);
    const char *path = buffer_text(&member->path);
    zip_int64_t index = find_member(archive, name);
    zip_stat_t stated;
    if (index < 0 || zip_stat_index(archive->zip, (zip_uint64_t)index, 0, &stated) != 0) {
        return lid_fail(error, archive->path, 0, "the archive lacks %.200s", name);
    }
    if (!buffer_check(&member->path, error) || !archive_claim(archive, stated.size, path, error)) {
        return false;
    }
    zip_file_t *file = zip_fopen_index(archive->zip, (zip_uint64_t)index, 0);
    if (!file) {
        return lid_fail(error, path, 0, "cannot unpack: %s", zip_strerror(archive->zip));
    }
    bool ok = unpack(file, stated.size, member, error);
    zip_fclose(file);
    return ok;
}

bool archive_read_text(Archive *archive, const char *name, Member *member, lid_error *error)
{
    return archive_read(archive, name, member, error) &&
           text_decode(&member->bytes, buffer_text(&member->path), error);
}

bool archive_read_xml(Archive *archive, const char *name, XmlStream stream, Member *member,
                      XmlDocument *document, lid_error *error)
{
    return archive_read_text(archive, name, member, error) &&
           xml_parse_streaming(document, (Span){member->bytes.items, member->bytes.count}, stream,
                               buffer_text(&member->path), error);
}

void member_free(Member *member)
{
    buffer_free(&member->path);
    buffer_free(&member->bytes);
}

bool bytes_have_member(Span bytes, const char *name)
{
    Archive archive = {0};
    bool has = archive_matches(bytes) && archive_open(&archive, bytes, NULL, NULL) &&
               archive_has(&archive, name);
    archive_close(&archive);
    return has;
}
