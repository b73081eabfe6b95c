#include "engine/media/format.h"

#include <ctype.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "engine/core/effect.h"

/* In a pattern, '?' stands for any byte. */
#define PATTERN(text) text, sizeof(text) - 1

static const struct signature {
    const char *pattern;
    size_t size;
    glim_format format;
} signatures[] = {
    {PATTERN("\x89PNG\r\n\x1a\n"), {"PNG", GLIM_FORMAT_PNG}},
    {PATTERN("\xff\xd8\xff"), {"JPEG", GLIM_FORMAT_JPEG}},
    {PATTERN("BM?????????????\0\0\0"), {"BMP", GLIM_FORMAT_BMP}},
    {PATTERN("GIF87a"), {"GIF", GLIM_FORMAT_GIF}},
    {PATTERN("GIF89a"), {"GIF", GLIM_FORMAT_GIF}},
    {PATTERN("RIFF????WEBP"), {"WebP", GLIM_FORMAT_OTHER_CLIP}},
    {PATTERN("????ftypavi"), {"AVIF", GLIM_FORMAT_OTHER_CLIP}},
    {PATTERN("????ftyphei"), {"HEIC", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("????ftypmif1"), {"HEIF", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("II*\0"), {"TIFF", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("MM\0*"), {"TIFF", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("8BPS\0"), {"Photoshop", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("gimp xcf"), {"GIMP XCF", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("qoif\0"), {"QOI", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("\0\0\1\0"), {"ICO", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("\xff\x0a"), {"JPEG XL", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("\0\0\0\x0cJXL "), {"JPEG XL", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("\0\0\0\x0cjP  "), {"JPEG 2000", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("%PDF-"), {"PDF", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("/* XPM */"), {"XPM", GLIM_FORMAT_OTHER_PICTURE}},
    {PATTERN("????ftypqt"), {"QuickTime", GLIM_FORMAT_VIDEO}},
    {PATTERN("\0\0??ftyp"), {"MP4", GLIM_FORMAT_VIDEO}},
    {PATTERN("\x1a\x45\xdf\xa3"), {"WebM or Matroska", GLIM_FORMAT_VIDEO}},
    {PATTERN("RIFF????AVI "), {"AVI", GLIM_FORMAT_VIDEO}},
    {PATTERN("OggS\0"), {"Ogg", GLIM_FORMAT_VIDEO}},
    {PATTERN("\0\0\1\xba"), {"MPEG", GLIM_FORMAT_VIDEO}},
    {PATTERN("FLV\1"), {"FLV", GLIM_FORMAT_VIDEO}},
    {PATTERN("YUV4MPEG2 "), {"YUV4MPEG", GLIM_FORMAT_VIDEO}},
};

static const glim_format netpbm = {"Netpbm (PPM, PGM or PBM)", GLIM_FORMAT_OTHER_PICTURE};
static const glim_format page = {"HTML", GLIM_FORMAT_WEB_PAGE};
static const glim_format svg = {"SVG", GLIM_FORMAT_OTHER_PICTURE};

static bool matches(const struct signature *signature, const uint8_t *head, size_t size) {
    for (size_t i = 0; i < signature->size; i++) {
        const uint8_t wanted = (uint8_t)signature->pattern[i];
        if (i == size || (wanted != '?' && wanted != head[i])) {
            return false;
        }
    }
    return true;
}

static bool starts_with(const uint8_t *head, size_t size, const char *text) {
    return size >= strlen(text) && strncasecmp((const char *)head, text, strlen(text)) == 0;
}

const glim_format *glim_format_of(const uint8_t *head, size_t size) {
    for (size_t i = 0; i < GLIM_COUNT(signatures); i++) {
        if (matches(&signatures[i], head, size)) {
            return &signatures[i].format;
        }
    }
    /* The fourth byte keeps a show that starts with "P1 = ..." a show. */
    if (size >= 4 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' && isspace(head[2]) &&
        (isdigit(head[3]) || head[3] == '#' || head[3] == 'W')) {
        return &netpbm;
    }
    if (starts_with(head, size, "<!doctype html") || starts_with(head, size, "<html")) {
        return &page;
    }
    return size > 0 && head[0] == '<' && memmem(head, size, "svg", 3) ? &svg : NULL;
}

const glim_format *glim_format_of_file(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return NULL;
    }
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        return NULL;
    }
    uint8_t head[GLIM_FORMAT_HEAD];
    const ssize_t size = read(file, head, sizeof head);
    close(file);
    return size > 0 ? glim_format_of(head, (size_t)size) : NULL;
}

bool glim_named_like_picture(const char *path) {
    static const char *const endings[] = {".png", ".apng", ".jpg", ".jpeg", ".gif", ".bmp", ".tga"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < GLIM_COUNT(endings); i++) {
        if (strcasecmp(ending, endings[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* The path as it can be pasted into a shell, or a stand-in if that would take more than quotes. */
static const char *path_for_shell(const char *path) {
    return path[0] == '-' || strchr(path, '\'') ? "FILE" : path;
}

bool glim_format_refuse(const glim_format *format, const char *path, glim_error *error) {
    const char *quotable = path_for_shell(path);
    if (!format) {
        return glim_fail_at(error, path, 0,
                            "this is not a PNG, JPEG, BMP or GIF file; if it is a picture, convert "
                            "it with ImageMagick: convert '%s' picture.png",
                            quotable);
    }
    if (format->kind == GLIM_FORMAT_WEB_PAGE) {
        return glim_fail_at(
            error, path, 0,
            "this is a web page; download the picture itself, not the page that shows it");
    }
    if (format->kind == GLIM_FORMAT_VIDEO) {
        return glim_fail_at(error, path, 0,
                            "glim cannot read %s video; convert it with: ffmpeg -i '%s' -vf "
                            "scale=160:-1 clip.gif",
                            format->name, quotable);
    }
    return glim_fail_at(
        error, path, 0,
        "glim cannot read %s; convert it with ImageMagick: convert '%s' picture.png%s",
        format->name, quotable,
        format->kind == GLIM_FORMAT_OTHER_CLIP ? " (or, if it moves, clip.gif)" : "");
}
