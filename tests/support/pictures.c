#include "tests/support/pictures.h"

#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>

static const char letters[] = "rgbwkym.";
static const uint8_t colors[8][4] = {{255, 0, 0, 255},     {0, 255, 0, 255},  {0, 0, 255, 255},
                                     {255, 255, 255, 255}, {0, 0, 0, 255},    {255, 255, 0, 255},
                                     {128, 128, 128, 255}, {255, 255, 255, 0}};

enum { TRANSPARENT_INDEX = 7, LZW_CODES = 4096 };

static unsigned index_of(char letter) { return (unsigned)(strchr(letters, letter) - letters); }

void letter_to_rgba(char letter, uint8_t rgba[4]) { memcpy(rgba, colors[index_of(letter)], 4); }

char letter_of(uint8_t r, uint8_t g, uint8_t b) {
    for (size_t i = 0; i < TRANSPARENT_INDEX; i++) {
        if (colors[i][0] == r && colors[i][1] == g && colors[i][2] == b) {
            return "rgbw.ym"[i];
        }
    }
    return '?';
}

static void put_number(FILE *out, uint32_t number, int size, bool big_endian) {
    for (int i = 0; i < size; i++) {
        putc((int)(number >> 8 * (big_endian ? size - 1 - i : i) & 255), out);
    }
}

static void put_le(FILE *out, uint32_t number, int size) { put_number(out, number, size, false); }
static void put_be(FILE *out, uint32_t number, int size) { put_number(out, number, size, true); }

void put_gif_header(FILE *out, unsigned width, unsigned height, int repeats) {
    fputs("GIF89a", out);
    put_le(out, width | height << 16, 4);
    put_le(out, 0x82, 3); /* A palette of 8 colours. */
    for (size_t i = 0; i < 8; i++) {
        fwrite(colors[i], 1, 3, out);
    }
    if (repeats != NO_LOOP) {
        fputs("!\xff\x0bNETSCAPE2.0\3\1", out);
        put_le(out, (uint32_t)repeats, 3);
    }
}

typedef struct lzw {
    FILE *out;
    unsigned code_size, code_bits, next_code;
    uint16_t longer[LZW_CODES][8]; /* The code of a string with one more pixel, or 0. */
    uint32_t bits, bit_count, block_size;
    uint8_t block[255];
} lzw;

static void end_block(lzw *coder) {
    putc((int)coder->block_size, coder->out);
    fwrite(coder->block, 1, coder->block_size, coder->out);
    coder->block_size = 0;
}

static void put_bits(lzw *coder, unsigned code, unsigned count) {
    coder->bits |= code << coder->bit_count;
    for (coder->bit_count += count; coder->bit_count >= 8; coder->bit_count -= 8) {
        if (coder->block_size == sizeof coder->block) {
            end_block(coder);
        }
        coder->block[coder->block_size++] = (uint8_t)coder->bits;
        coder->bits >>= 8;
    }
}

static void put_clear(lzw *coder) {
    put_bits(coder, 1u << coder->code_size, coder->code_bits);
    memset(coder->longer, 0, sizeof coder->longer);
    coder->code_bits = coder->code_size + 1;
    coder->next_code = (1u << coder->code_size) + 2;
}

/* Returns the string that is open after this pixel. */
static unsigned put_pixel(lzw *coder, unsigned string, unsigned index) {
    if (coder->longer[string][index]) {
        return coder->longer[string][index];
    }
    put_bits(coder, string, coder->code_bits);
    if (coder->next_code == LZW_CODES) {
        put_clear(coder);
        return index;
    }
    coder->code_bits += coder->next_code == 1u << coder->code_bits;
    coder->longer[string][index] = (uint16_t)coder->next_code++;
    return index;
}

static void put_rows(FILE *out, patch image) {
    static const unsigned firsts[] = {0, 4, 2, 1}, steps[] = {8, 8, 4, 2};
    const unsigned code_size = image.code_size ? image.code_size : 3;
    lzw coder = {out, code_size, code_size + 1};
    putc((int)code_size, out);
    put_clear(&coder);
    const size_t length = strlen(image.pixels);
    unsigned string = index_of(image.pixels[0]);
    for (int pass = 0; pass < (image.interlaced ? 4 : 1); pass++) {
        for (size_t y = firsts[pass]; y < image.height; y += image.interlaced ? steps[pass] : 1) {
            for (size_t x = y == 0; x < image.width; x++) {
                string = put_pixel(&coder, string,
                                   index_of(image.pixels[(y * image.width + x) % length]));
            }
        }
    }
    put_bits(&coder, string, coder.code_bits);
    coder.code_bits += coder.next_code == 1u << coder.code_bits && coder.next_code < LZW_CODES;
    put_bits(&coder, (1u << code_size) + 1, coder.code_bits + 7);
    end_block(&coder);
    putc(0, out);
}

void put_gif_patch(FILE *out, patch image) {
    if (!image.bare) {
        fputs("!\xf9\4", out);
        put_le(out, image.disposal << 2 | 1, 1);
        put_le(out, image.delay_cs | TRANSPARENT_INDEX << 16, 4);
    }
    putc(',', out);
    put_le(out, image.left | image.top << 16, 4);
    put_le(out, image.width | image.height << 16, 4);
    putc(image.interlaced ? 0x40 : 0, out);
    put_rows(out, image);
}

void put_gif(FILE *out, unsigned width, unsigned height, int repeats, const patch *images,
             size_t count) {
    put_gif_header(out, width, height, repeats);
    for (size_t i = 0; i < count; i++) {
        put_gif_patch(out, images[i]);
    }
    putc(';', out);
}

void put_sliding_gif(FILE *out, unsigned frame_count) {
    put_gif_header(out, 640, 480, 0);
    put_gif_patch(out, (patch){"b", 640, 480, .delay_cs = 4});
    for (unsigned i = 1; i < frame_count; i++) {
        put_gif_patch(out, (patch){"rry", 40, 40, i * 3 % 600, 220, .delay_cs = 4, .disposal = 3});
    }
    putc(';', out);
}

/* Returns RGBA to be freed, with `zoom` pixels a side for each letter. */
static uint8_t *drawn(unsigned width, unsigned height, const char *pixels, unsigned zoom) {
    const size_t across = (size_t)width * zoom;
    const size_t length = strlen(pixels);
    uint8_t *rgba = malloc(across * height * zoom * 4);
    for (size_t i = 0; i < across * height * zoom; i++) {
        letter_to_rgba(pixels[(i / across / zoom * width + i % across / zoom) % length],
                       rgba + i * 4);
    }
    return rgba;
}

typedef struct bytes {
    char *data;
    size_t size;
} bytes;

static void write_to(void *stream, void *data, int size) { fwrite(data, 1, (size_t)size, stream); }

static bytes encoded(unsigned width, unsigned height, const char *pixels, bool as_jpeg) {
    bytes file;
    FILE *stream = open_memstream(&file.data, &file.size);
    uint8_t *rgba = drawn(width, height, pixels, as_jpeg ? 8 : 1);
    if (as_jpeg) {
        stbi_write_jpg_to_func(write_to, stream, (int)width * 8, (int)height * 8, 4, rgba, 100);
    } else {
        stbi_write_png_to_func(write_to, stream, (int)width, (int)height, 4, rgba, 0);
    }
    free(rgba);
    fclose(stream);
    return file;
}

enum { TIFF_SIZE = 38, PNG_HEAD_SIZE = 33, PNG_END_SIZE = 12 };

/* Two entries, so that a reader has to search. */
static void put_tiff(FILE *out, unsigned orientation, bool big_endian) {
    const uint32_t fields[][2] = {{42, 2},          {8, 4}, {2, 2},      {0x0100, 2}, {4, 2},
                                  {1, 4},           {6, 4}, {0x0112, 2}, {3, 2},      {1, 4},
                                  {orientation, 2}, {0, 2}, {0, 4}};
    fputs(big_endian ? "MM" : "II", out);
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        put_number(out, fields[i][0], (int)fields[i][1], big_endian);
    }
}

/* The checksums of the chunks that are added here are left at 0. */
static void start_chunk(FILE *out, const char *type, size_t size) {
    put_be(out, (uint32_t)size, 4);
    fputs(type, out);
}

void put_png(FILE *out, unsigned width, unsigned height, const char *pixels, unsigned orientation) {
    const bytes file = encoded(width, height, pixels, false);
    fwrite(file.data, 1, PNG_HEAD_SIZE, out);
    if (orientation) {
        start_chunk(out, "eXIf", TIFF_SIZE);
        put_tiff(out, orientation, true);
        put_be(out, 0, 4);
    }
    fwrite(file.data + PNG_HEAD_SIZE, 1, file.size - PNG_HEAD_SIZE, out);
    free(file.data);
}

void write_png(const char *path, unsigned width, unsigned height, const char *pixels) {
    FILE *out = fopen(path, "wb");
    if (!out) {
        abort();
    }
    put_png(out, width, height, pixels, 0);
    fclose(out);
}

void put_jpeg(FILE *out, unsigned width, unsigned height, const char *pixels, unsigned orientation,
              bool big_endian) {
    const bytes file = encoded(width, height, pixels, true);
    fwrite(file.data, 1, 2, out);
    if (orientation) {
        put_be(out, 0xffe1u << 16 | (8 + TIFF_SIZE), 4);
        fwrite("Exif\0", 1, 6, out);
        put_tiff(out, orientation, big_endian);
    }
    fwrite(file.data + 2, 1, file.size - 2, out);
    free(file.data);
}

void put_apng(FILE *out, unsigned plays, const patch *frames, size_t count) {
    uint32_t serial = 0;
    for (const patch *frame = frames; frame < frames + count; frame++) {
        const bytes file = encoded(frame->width, frame->height, frame->pixels, false);
        const bool first = frame == frames;
        if (first) {
            fwrite(file.data, 1, PNG_HEAD_SIZE, out);
            start_chunk(out, "acTL", 8);
            put_be(out, (uint32_t)count, 4);
            put_be(out, plays, 4);
            put_be(out, 0, 4);
        }
        start_chunk(out, "fcTL", 26);
        const uint32_t fields[] = {serial++,    frame->width, frame->height,
                                   frame->left, frame->top,   frame->delay_cs << 16 | 100};
        for (size_t i = 0; i < 6; i++) {
            put_be(out, fields[i], 4);
        }
        put_be(out, frame->disposal << 8 | frame->blends, 2);
        put_be(out, 0, 4);
        const size_t data_size = file.size - PNG_HEAD_SIZE - 12 - PNG_END_SIZE;
        start_chunk(out, first ? "IDAT" : "fdAT", data_size + (first ? 0 : 4));
        put_be(out, first ? 0 : serial++, first ? 0 : 4);
        const bool last = frame + 1 == frames + count;
        fwrite(file.data + PNG_HEAD_SIZE + 8, 1, data_size + 4 + (last ? PNG_END_SIZE : 0), out);
        free(file.data);
    }
}

void put_bmp(FILE *out, int width, int height, unsigned bits, unsigned coding, const void *data,
             size_t size) {
    const uint32_t start = 14 + 40 + 8 * 4;
    const uint32_t fields[] = {start + (uint32_t)size,
                               0,
                               start,
                               40,
                               (uint32_t)width,
                               (uint32_t)height,
                               1 | bits << 16,
                               coding,
                               (uint32_t)size,
                               0,
                               0,
                               8,
                               0};
    fputs("BM", out);
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        put_le(out, fields[i], 4);
    }
    for (size_t i = 0; i < 8; i++) {
        put_le(out, (uint32_t)(colors[i][0] << 16 | colors[i][1] << 8 | colors[i][2]), 4);
    }
    fwrite(data, 1, size, out);
}

const char small_bdf[] = "STARTFONT 2.1\n"
                         "COMMENT STARTCHAR in a comment starts nothing\n"
                         "FONTBOUNDINGBOX 3 4 0 -1\n"
                         "CHARS 3\n"
                         "STARTCHAR zhe\nENCODING 1046\nDWIDTH 4 0\nBBX 3 3 0 0\n"
                         "BITMAP\nA0\n40\na0\nENDCHAR\n"
                         "STARTCHAR A\nENCODING 65\nDWIDTH 4 0\nBBX 3 3 0 0\n"
                         "BITMAP\n40\nE0\nA0\nENDCHAR\n"
                         "STARTCHAR g\nENCODING 103\nDWIDTH 4 0\nBBX 2 3 1 -1\n"
                         "BITMAP\nC0\n40\n80\nENDCHAR\n"
                         "ENDFONT\n";
