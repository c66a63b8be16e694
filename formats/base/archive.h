/* The members of a zip archive, through libzip. They are unpacked in memory, never onto the disk.
 */
#ifndef LID_ARCHIVE_H
#define LID_ARCHIVE_H

#include "formats/base/buffer.h"
#include "formats/base/xml.h"

/* A guard against zip bombs: in total, an archive may unpack to FREE_UNPACKED_MIB plus MAX_SWELLING
 * times its own size. Real sheets grow 5 to 20 times, and deflate can reach 1,000. */
enum {
    MAX_MEMBER_MIB = 512,
    FREE_UNPACKED_MIB = 32,
    MAX_SWELLING = 200
};

typedef struct Archive {
    const char *path; /* for messages */
    struct zip *zip;
    size_t bytes_left; /* that may still be unpacked */
} Archive;

bool archive_matches(Span bytes);

/* The bytes must outlive the archive. Close it whatever this returns. */
bool archive_open(Archive *archive, Span bytes, const char *path, lid_error *error);
void archive_close(Archive *archive);

/* Names are UTF-8. Case is ignored, and a backslash matches a slash. */
bool archive_has(const Archive *archive, const char *name);

/* Counts bytes that were made from the archive's content against its limit. */
bool archive_claim(Archive *archive, size_t size, const char *path, lid_error *error);

typedef struct Member {
    Buffer path; /* for messages: "lamp.gldf[product.xml]" */
    Buffer bytes;
} Member;

/* Start the member zeroed, and free it whatever these return. The second also decodes it to UTF-8,
 * and the third parses that. */
bool archive_read(Archive *archive, const char *name, Member *member, lid_error *error);
bool archive_read_text(Archive *archive, const char *name, Member *member, lid_error *error);
bool archive_read_xml(Archive *archive, const char *name, XmlStream stream, Member *member,
                      XmlDocument *document, lid_error *error);
void member_free(Member *member);

/* Whether a zip archive has a member of this name. A damaged one has none. */
bool bytes_have_member(Span bytes, const char *name);

#endif
