/* Composites a GIF's images row by row as giflib decodes them, so only one frame is ever held. */
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "engine/media/decode_limits.h"
#include "engine/media/decoders.h"
#include "engine/media/gif_plan.h"
#include "engine/media/gif_wide.h"

typedef struct painter {
    FILE *stream;
    GifFileType *gif;
    glim_backdrop backdrop;
    uint8_t colors[256][4];
    uint8_t indices[GLIM_MAX_PICTURE_SIDE];
    glim_gif_wide wide;
    bool painted; /* At least one row. */
} painter;

/* The rows of an image come in one pass, or in four if it is interlaced. */
static const struct pass {
    uint32_t first, step;
} plain[] = {{0, 1}, {0}}, interlaced[] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}, {0}};

/* giflib does not read ahead, so the stream may be moved between its calls. */
static int read_bytes(GifFileType *gif, GifByteType *bytes, int size) {
    return (int)fread(bytes, 1, (size_t)size, gif->UserData);
}

static void choose_colors(painter *paint) {
    const GifFileType *gif = paint->gif;
    const ColorMapObject *map = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;
    for (int i = 0; i < 256; i++) {
        const GifColorType color = map && i < map->ColorCount ? map->Colors[i] : (GifColorType){0};
        memcpy(paint->colors[i], (uint8_t[]){color.Red, color.Green, color.Blue, 255}, 4);
    }
}

static void paint_row(painter *paint, uint32_t row, int transparent) {
    const glim_box patch = paint->backdrop.patch;
    if (row >= patch.height) {
        return;
    }
    uint8_t *pixel = glim_backdrop_row(&paint->backdrop, row);
    for (uint32_t x = 0; x < patch.width; x++, pixel += 4) {
        if (paint->indices[x] != transparent) {
            memcpy(pixel, paint->colors[paint->indices[x]], 4);
        }
    }
    paint->painted = true;
}

/* Returns false if the image is damaged; the rows before the damage stay. */
static bool paint_image(painter *paint, const glim_gif_image *image) {
    const glim_box box = image->box;
    glim_backdrop_next(&paint->backdrop, box, image->disposal);
    if (box.width == 0 || box.height == 0) {
        return true;
    }
    /* giflib objects to wide codes only after it has read all that comes before the data. */
    const bool wide = glim_gif_is_wide(image->code_size);
    if (image->code_size == 0 || fseeko(paint->stream, image->offset, SEEK_SET) != 0 ||
        (DGifGetImageHeader(paint->gif) == GIF_ERROR && !wide)) {
        return false;
    }
    if (wide) {
        glim_gif_wide_start(&paint->wide, paint->stream, image->code_size);
    }
    choose_colors(paint);
    for (const struct pass *pass = paint->gif->Image.Interlace ? interlaced : plain; pass->step > 0;
         pass++) {
        for (uint32_t row = pass->first; row < box.height; row += pass->step) {
            if (wide ? !glim_gif_wide_read(&paint->wide, paint->indices, box.width)
                     : DGifGetLine(paint->gif, paint->indices, (int)box.width) == GIF_ERROR) {
                return false;
            }
            paint_row(paint, row, image->transparent);
        }
    }
    return true;
}

static bool play(painter *paint, const glim_gif_plan *plan, const glim_decoding *decoding) {
    const uint32_t frame_count = plan->contents.frame_count;
    uint32_t frame = 1;
    uint32_t first_damaged = 0;
    for (size_t i = 0; i < plan->image_count; i++) {
        const glim_gif_image *image = &plan->images[i];
        if (!paint_image(paint, image) && first_damaged == 0) {
            first_damaged = frame;
        }
        if (!image->ends_frame) {
            continue;
        }
        const bool still = frame_count == 1;
        const double seconds = still ? 0 : glim_browser_seconds(image->delay_cs / 100.0);
        if (!glim_backdrop_show(&paint->backdrop, seconds, decoding)) {
            return false;
        }
        frame++;
    }
    if (first_damaged > 0 && !paint->painted) {
        return glim_decode_damaged(decoding, "GIF", "none of its pixels decode");
    }
    if (plan->truncated) {
        glim_warn(decoding->reporter,
                  "%s: the GIF is truncated; playing the %u frame%s that it has", decoding->name,
                  frame_count, frame_count == 1 ? "" : "s");
    } else if (first_damaged > 0) {
        glim_warn(decoding->reporter, "%s: frame %u of the GIF is damaged, and shows only in part",
                  decoding->name, first_damaged);
    }
    return true;
}

static bool decode_images(FILE *stream, const glim_gif_plan *plan, const glim_decoding *decoding) {
    painter *paint = calloc(1, sizeof *paint);
    if (!paint) {
        return glim_decode_no_memory(decoding);
    }
    int fault = 0;
    rewind(stream);
    paint->stream = stream;
    paint->gif = DGifOpen(stream, read_bytes, &fault);
    /* The plan has read this header already, so only memory can be lacking. */
    const bool played = paint->gif && glim_backdrop_open(&paint->backdrop, plan->contents.width,
                                                         plan->contents.height)
                            ? play(paint, plan, decoding)
                            : glim_decode_no_memory(decoding);
    DGifCloseFile(paint->gif, &fault);
    glim_backdrop_close(&paint->backdrop);
    free(paint);
    return played;
}

bool glim_decode_gif(FILE *stream, const glim_decoding *decoding) {
    glim_gif_plan plan;
    const bool decoded = glim_gif_plan_read(&plan, stream, decoding) &&
                         glim_decode_begin(decoding, plan.contents) &&
                         decode_images(stream, &plan, decoding);
    free(plan.images);
    return decoded;
}
