/* Writes small picture files to a stream, byte by byte as their specifications lay them out. It
 * needs no Criterion, so that fuzz targets and benchmarks can use it too. */
#ifndef GLIM_TESTS_PICTURES_H
#define GLIM_TESTS_PICTURES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Pictures are drawn as strings, a letter for each pixel: r, g, b, w, k (black), y, m (mid grey,
 * 808080h), and '.' for transparent white. */
void letter_to_rgba(char letter, uint8_t rgba[4]);

/* Returns '?' for a colour that has no letter, and '.' for black. */
char letter_of(uint8_t r, uint8_t g, uint8_t b);

typedef struct patch {
    const char *pixels; /* Repeated if it is shorter than the patch. */
    unsigned width, height, left, top;
    unsigned delay_cs;
    unsigned disposal;  /* As the format numbers it. */
    unsigned code_size; /* GIF: 3 by default. */
    bool bare;          /* GIF: with no graphic control block. */
    bool interlaced;    /* GIF */
    bool blends;        /* APNG: over what is there, not instead of it. */
} patch;

#define NO_LOOP (-1)

/* A GIF is its header, its patches and ';'. */
void put_gif_header(FILE *out, unsigned width, unsigned height, int repeats);
void put_gif_patch(FILE *out, patch image);
void put_gif(FILE *out, unsigned width, unsigned height, int repeats, const patch *images,
             size_t count);

/* 640 x 480 at 25 fps: a small box that slides over a blue ground. */
void put_sliding_gif(FILE *out, unsigned frame_count);

/* `orientation` is EXIF's, or 0 for no tag. A JPEG has 8 x 8 pixels for each letter. */
void put_png(FILE *out, unsigned width, unsigned height, const char *pixels, unsigned orientation);
void put_jpeg(FILE *out, unsigned width, unsigned height, const char *pixels, unsigned orientation,
              bool big_endian);
void put_apng(FILE *out, unsigned plays, const patch *frames, size_t count);

/* A palette of all the letters in the order above, then `data` as it is. */
void put_bmp(FILE *out, int width, int height, unsigned bits, unsigned coding, const void *data,
             size_t size);

/* In a test: runs a statement that writes to the stream `out`. */
#define WRITE(path, statement)                                                                     \
    do {                                                                                           \
        FILE *out = fopen(path, "wb");                                                             \
        cr_assert(out);                                                                            \
        statement;                                                                                 \
        fclose(out);                                                                               \
    } while (0)

#define WRITE_GIF(path, width, height, repeats, ...)                                               \
    WRITE(path, put_gif(out, width, height, repeats, (patch[]){__VA_ARGS__},                       \
                        sizeof((patch[]){__VA_ARGS__}) / sizeof(patch)))

void write_png(const char *path, unsigned width, unsigned height, const char *pixels);

/* Three glyphs: A, g with a descender, and the Cyrillic U+0416. */
extern const char small_bdf[];

#endif
