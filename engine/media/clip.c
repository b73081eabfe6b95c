#include "engine/media/clip.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "engine/media/decode_limits.h"
#include "engine/media/decoders.h"
#include "engine/media/resample.h"
#include "engine/media/sequence.h"

/* The hundredths of a GIF and the frames of 24, 25, 30 and 60 fps are whole numbers of these. */
#define TICKS_PER_SECOND 60000

typedef struct loader {
    const glim_clip_request *request;
    glim_sequence files;
    size_t file_index;
    glim_decoding decoding;
    glim_contents contents; /* Of the file that is being read. */
    uint32_t frames_read;   /* From that file. */

    glim_targets board;
    glim_targets raster;   /* Only for a movable picture. */
    glim_box raster_shape; /* The first frame, which the raster was made to hold. */
    glim_light_table light;

    glim_image image;
    uint8_t *pixels;
    uint32_t *ends;
    size_t capacity; /* In frames. */
    double seconds;
    uint64_t pixels_decoded;
} loader;

static const glim_targets *targets_of(const loader *load) {
    return load->raster.points ? &load->raster : &load->board;
}

static bool fail_to_keep(const loader *load, double bytes) {
    return glim_fail_at(load->decoding.error, load->decoding.name, 0,
                        "at the size of the LEDs its frames would take %.0f MB, and the limit is "
                        "%d MB; shorten or shrink it, or pipe it in as raw video",
                        bytes / (1 << 20), GLIM_MAX_KEPT_MB);
}

/* A picture that moves is kept whole, with one pixel for each place where an LED could be. */
static bool make_raster(loader *load, uint32_t width, uint32_t height) {
    const glim_placement *placement = &load->request->options.placement;
    const bool sideways = placement->quarter_turns % 2;
    const glim_box shape = {0, 0, sideways ? height : width, sideways ? width : height};
    const glim_rectangle place = glim_fit_place(&load->board, placement, shape.width, shape.height);
    const double columns = fmax(1, round(place.width / load->board.pitch));
    const double rows = fmax(1, round(place.height / load->board.pitch));
    if (columns > UINT16_MAX || rows > UINT16_MAX || columns * rows > GLIM_MAX_MOVING_PIXELS) {
        return glim_fail_at(load->decoding.error, load->decoding.name, 0,
                            "it would span %.0f x %.0f LEDs, and a picture that moves is limited "
                            "to %d in all and %d on a side; shrink it, or choose another fit",
                            columns, rows, GLIM_MAX_MOVING_PIXELS, UINT16_MAX);
    }
    load->raster_shape = shape;
    load->image.width = (uint16_t)columns;
    load->image.height = (uint16_t)rows;
    load->image.left = (float)place.left;
    load->image.top = (float)place.top;
    load->image.pixel_size = (float)load->board.pitch;
    return glim_targets_of_raster(&load->raster, &load->board, load->image.width,
                                  load->image.height) ||
           glim_decode_no_memory(&load->decoding);
}

static glim_rectangle place_of(const loader *load, const glim_bitmap *picture) {
    const glim_placement *placement = &load->request->options.placement;
    if (!load->raster.points) {
        return glim_fit_place(&load->board, placement, picture->width, picture->height);
    }
    if (picture->width == load->raster_shape.width &&
        picture->height == load->raster_shape.height) {
        return load->raster.area;
    }
    return glim_fit_place(&load->raster, &(glim_placement){.fit = placement->fit}, picture->width,
                          picture->height);
}

/* Makes room for these frames, and for one from each file to come. */
static bool reserve(loader *load, uint64_t frame_count) {
    const uint64_t needed =
        load->image.frame_count + frame_count + (load->files.count - load->file_index - 1);
    const size_t frame_size = targets_of(load)->count * 4;
    if (needed > GLIM_MAX_CLIP_FRAMES) {
        return glim_fail_at(load->decoding.error, load->decoding.name, 0,
                            "that makes %llu frames, and the limit is %d; use fewer",
                            (unsigned long long)needed, GLIM_MAX_CLIP_FRAMES);
    }
    if (needed * frame_size > (uint64_t)GLIM_MAX_KEPT_MB << 20) {
        return fail_to_keep(load, (double)(needed * frame_size));
    }
    if (needed <= load->capacity) {
        return true;
    }
    load->capacity = (size_t)needed + load->capacity / 4;
    uint8_t *pixels = realloc(load->pixels, load->capacity * frame_size);
    load->pixels = pixels ? pixels : load->pixels;
    uint32_t *ends = realloc(load->ends, load->capacity * sizeof *ends);
    load->ends = ends ? ends : load->ends;
    return (pixels && ends) || glim_decode_no_memory(&load->decoding);
}

/* One frame of a file: all of it, unless it is a sprite sheet. */
static glim_box cell_of(const loader *load) {
    const glim_clip_options *options = &load->request->options;
    return options->sprite_width ? (glim_box){0, 0, options->sprite_width, options->sprite_height}
                                 : (glim_box){0, 0, load->contents.width, load->contents.height};
}

static bool begin_file(void *user, const glim_contents *contents) {
    loader *load = user;
    load->contents = *contents;
    load->frames_read = 0;
    uint64_t *decoded =
        load->request->pixels_decoded ? load->request->pixels_decoded : &load->pixels_decoded;
    *decoded += (uint64_t)contents->width * contents->height * contents->frame_count;
    if (*decoded > GLIM_MAX_CLIP_PIXELS) {
        return glim_fail_at(load->decoding.error, load->decoding.name, 0,
                            "with the pictures before it, there are more than the limit of %llu "
                            "million pixels to decode; shrink or shorten them",
                            GLIM_MAX_CLIP_PIXELS / 1000000);
    }
    const glim_box cell = cell_of(load);
    if (contents->width % cell.width != 0 || contents->height % cell.height != 0) {
        return glim_fail_at(load->decoding.error, load->decoding.name, 0,
                            "a sheet of %u x %u pixels does not divide into sprites of %u x %u",
                            contents->width, contents->height, cell.width, cell.height);
    }
    if (load->request->options.movable && !load->raster.points &&
        !make_raster(load, cell.width, cell.height)) {
        return false;
    }
    const uint64_t cells =
        (uint64_t)(contents->width / cell.width) * (contents->height / cell.height);
    return reserve(load, cells * contents->frame_count);
}

static bool keep_frame(loader *load, glim_bitmap picture, double own_seconds) {
    const glim_clip_options *options = &load->request->options;
    load->seconds += options->rate > 0 ? 1 / options->rate
                     : own_seconds > 0 ? own_seconds
                                       : 1.0 / GLIM_DEFAULT_RATE;
    const double end =
        floor(load->seconds * TICKS_PER_SECOND + 0.01); /* Sums come out a hair low. */
    if (end > UINT32_MAX) {
        return glim_fail_at(
            load->decoding.error, load->decoding.name, 0,
            "one pass is limited to %u hours; shorten it, or lower the speed instead",
            UINT32_MAX / TICKS_PER_SECOND / 3600);
    }
    const uint32_t index = load->image.frame_count++;
    const size_t frame_size = targets_of(load)->count * 4;
    uint8_t *frame = load->pixels + index * frame_size;
    if (index > 0) {
        memcpy(frame, frame - frame_size, frame_size);
    }
    picture = glim_fit_turn(picture, &options->placement);
    glim_resample(&picture, place_of(load, &picture), targets_of(load), &load->light, frame);
    load->ends[index] = (uint32_t)end;
    return true;
}

static bool is_blank(const glim_bitmap *picture) {
    for (uint32_t y = 0; y < picture->height; y++) {
        for (uint32_t x = 0; x < picture->width; x++) {
            if (picture->channels < 4 || glim_bitmap_pixel(picture, x, y)[3] > 0) {
                return false;
            }
        }
    }
    return true;
}

static glim_bitmap sprite_at(const glim_bitmap *sheet, glim_box cell, uint32_t index) {
    const uint32_t across = sheet->width / cell.width;
    cell.left = index % across * cell.width;
    cell.top = index / across * cell.height;
    return glim_bitmap_part(*sheet, cell);
}

/* Row by row, without the empty cells that only fill up the last of several rows. */
static bool keep_sprites(loader *load, const glim_bitmap *sheet) {
    const glim_box cell = cell_of(load);
    const uint32_t across = sheet->width / cell.width;
    const uint32_t down = sheet->height / cell.height;
    uint32_t count = across * down;
    for (; down > 1 && count > across * (down - 1) + 1; count--) {
        const glim_bitmap last = sprite_at(sheet, cell, count - 1);
        if (!is_blank(&last)) {
            break;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!keep_frame(load, sprite_at(sheet, cell, i), 0)) {
            return false;
        }
    }
    return true;
}

static bool take_frame(void *user, const glim_bitmap *picture, double seconds) {
    loader *load = user;
    const bool kept = load->request->options.sprite_width ? keep_sprites(load, picture)
                                                          : keep_frame(load, *picture, seconds);
    const double of_file = (double)++load->frames_read / load->contents.frame_count;
    glim_progress(load->request->reporter, load->request->paths[0],
                  ((double)load->file_index + of_file) / (double)load->files.count);
    return kept;
}

static bool load_files(loader *load) {
    for (; load->file_index < load->files.count; load->file_index++) {
        const char *path = load->files.paths[load->file_index];
        load->decoding.name = path;
        FILE *stream = fopen(path, "rbe");
        if (!stream) {
            return glim_fail_at(load->decoding.error, path, 0, "cannot read it: %s",
                                strerror(errno));
        }
        const bool decoded = glim_decode(stream, &load->decoding);
        fclose(stream);
        if (!decoded) {
            return false;
        }
    }
    return true;
}

/* An opaque clip takes a quarter less memory, and is quicker to blend. */
static void drop_needless_alpha(loader *load) {
    const size_t count = targets_of(load)->count * load->image.frame_count;
    for (size_t i = 0; i < count && !load->image.has_alpha; i++) {
        load->image.has_alpha = load->pixels[i * 4 + 3] < 255;
    }
    if (load->image.has_alpha || count == 0) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        memmove(load->pixels + i * 3, load->pixels + i * 4, 3);
    }
    uint8_t *shrunk = realloc(load->pixels, count * 3);
    load->pixels = shrunk ? shrunk : load->pixels;
}

static glim_image finish(loader *load) {
    const glim_clip_options *options = &load->request->options;
    const bool file_decides = load->files.count == 1 && !options->sprite_width &&
                              !options->forever && !options->ping_pong;
    drop_needless_alpha(load);
    load->image.pixels = load->pixels;
    load->image.ends = load->ends;
    load->image.ticks_per_second = TICKS_PER_SECOND;
    load->image.times = options->times ? options->times : file_decides ? load->contents.times : 0;
    load->image.ping_pong = options->ping_pong;
    return load->image;
}

glim_image *glim_clip_load(const glim_clip_request *request, glim_error *error) {
    loader load = {.request = request};
    load.decoding =
        (glim_decoding){request->paths[0], begin_file, take_frame, &load, request->reporter, error};
    glim_light_table_init(&load.light);
    glim_image *image = malloc(sizeof *image);
    if (!image || !glim_targets_of_board(&load.board, request->board, request->window)) {
        free(image);
        glim_decode_no_memory(&load.decoding);
        return NULL;
    }
    if (glim_sequence_find(&load.files, request, error) && load_files(&load)) {
        *image = finish(&load);
    } else {
        free(load.pixels);
        free(load.ends);
        free(image);
        image = NULL;
    }
    glim_sequence_free(&load.files);
    free(load.board.points);
    free(load.raster.points);
    return image;
}

void glim_clip_free(glim_image *image) {
    if (image) {
        free((void *)image->pixels);
        free((void *)image->ends);
        free(image);
    }
}
