#include "formats/lamp/frame_option.h"

#include "formats/base/file.h"

FrameOption frame_option_split(const char *text)
{
    size_t length = strcspn(text, "=/");
    FileId id;
    bool has_name = text[length] == '=' && !file_identify(text, &id);
    return has_name ? (FrameOption){{text, length}, text + length + 1}
                    : (FrameOption){{text, 0}, text};
}
