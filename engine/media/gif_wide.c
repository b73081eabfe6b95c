#include "engine/media/gif_wide.h"

#define NO_CODE GLIM_LZW_CODES

static void clear_table(glim_gif_wide *lzw) {
    lzw->code_bits = lzw->code_size + 1;
    lzw->next_code = (1u << lzw->code_size) + 2;
    lzw->previous = NO_CODE;
}

void glim_gif_wide_start(glim_gif_wide *lzw, FILE *stream, unsigned code_size) {
    *lzw = (glim_gif_wide){.stream = stream, .code_size = code_size};
    clear_table(lzw);
}

static unsigned read_code(glim_gif_wide *lzw) {
    while (lzw->bit_count < lzw->code_bits) {
        const int left = lzw->block_left > 0 ? (int)lzw->block_left : getc(lzw->stream);
        const int byte = left > 0 ? getc(lzw->stream) : EOF;
        if (byte == EOF) {
            return NO_CODE;
        }
        lzw->block_left = (unsigned)left - 1;
        lzw->bits |= (uint32_t)byte << lzw->bit_count;
        lzw->bit_count += 8;
    }
    const unsigned code = lzw->bits & ((1u << lzw->code_bits) - 1);
    lzw->bits >>= lzw->code_bits;
    lzw->bit_count -= lzw->code_bits;
    return code;
}

static bool read_string(glim_gif_wide *lzw) {
    const unsigned clear = 1u << lzw->code_size;
    unsigned code = read_code(lzw);
    for (; code == clear; code = read_code(lzw)) {
        clear_table(lzw);
    }
    /* The code about to be defined is the previous string and its own first pixel. */
    const bool unknown = code == lzw->next_code;
    if (code == NO_CODE || code == clear + 1 || code > lzw->next_code ||
        (unknown && lzw->previous == NO_CODE)) {
        return false;
    }
    lzw->pending_count = unknown ? 1 : 0;
    unsigned link = unknown ? lzw->previous : code;
    for (; link > clear; link = lzw->prefixes[link]) {
        lzw->pending[lzw->pending_count++] = lzw->suffixes[link];
    }
    lzw->pending[lzw->pending_count++] = (uint8_t)link;
    if (unknown) {
        lzw->pending[0] = (uint8_t)link;
    }
    if (lzw->previous != NO_CODE && lzw->next_code < GLIM_LZW_CODES) {
        lzw->prefixes[lzw->next_code] = (uint16_t)lzw->previous;
        lzw->suffixes[lzw->next_code++] = (uint8_t)link;
        if (lzw->next_code == 1u << lzw->code_bits && lzw->next_code < GLIM_LZW_CODES) {
            lzw->code_bits++;
        }
    }
    lzw->previous = code;
    return true;
}

bool glim_gif_wide_read(glim_gif_wide *lzw, uint8_t *indices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (lzw->pending_count == 0 && !read_string(lzw)) {
            return false;
        }
        indices[i] = lzw->pending[--lzw->pending_count];
    }
    return true;
}
