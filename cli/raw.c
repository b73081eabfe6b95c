#include "cli/raw.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "engine/core/effect.h"

struct glim_raw {
    glim_layer layer;
    glim_show show;
    glim_video *video; /* NULL if the input has a pixel for each LED. */
    unsigned channels; /* Of `shown`. */
    size_t frame_size, filled;
    uint64_t frames_read;
    uint8_t *shown;
    uint8_t incoming[];
};

static glim_outlook update(glim_context *context) {
    return (glim_outlook){context->time, GLIM_COVER_OPAQUE};
}

static void draw(glim_context *context, const glim_span *span) {
    const glim_raw *raw = context->layer->data;
    const size_t step = raw->channels == 3;
    const uint8_t *pixel = raw->shown + span->first * raw->channels;
    for (size_t i = 0; i < span->count; i++, pixel += raw->channels) {
        span->r[i] = (float)pixel[0] / 255;
        span->g[i] = (float)pixel[step] / 255;
        span->b[i] = (float)pixel[2 * step] / 255;
    }
}

static const glim_effect raw_effect = {.name = "raw", .update = update, .draw = draw};

glim_raw *glim_raw_open(const glim_playback *playback, const glim_board *board, glim_error *error) {
    const glim_raw_format format = playback->raw;
    const size_t pixels = format.width ? (size_t)format.width * format.height : board->led_count;
    const size_t frame_size = pixels * format.channels;
    if (isatty(STDIN_FILENO)) {
        glim_fail(error, "standard input is a terminal; pipe the raw frames into glim");
        return NULL;
    }
    glim_raw *raw = calloc(1, sizeof *raw + frame_size + 3 * board->led_count);
    if (!raw) {
        glim_fail(error, "there is not enough memory for raw frames of this size");
        return NULL;
    }
    raw->layer = (glim_layer){&raw_effect, .data = raw};
    raw->show = (glim_show){&raw->layer, 1};
    raw->channels = format.width ? 3 : format.channels;
    raw->frame_size = frame_size;
    raw->shown = raw->incoming + frame_size;
    if (format.width) {
        raw->video = glim_video_open(format.width, format.height, format.channels,
                                     &playback->picture, board, playback->window, error);
        if (!raw->video) {
            free(raw);
            return NULL;
        }
    }
    return raw;
}

void glim_raw_close(glim_raw *raw) {
    if (raw && raw->video) {
        glim_video_close(raw->video);
    }
    free(raw);
}

const glim_show *glim_raw_show(const glim_raw *raw) { return &raw->show; }

static glim_raw_state end_of_input(const glim_raw *raw, glim_error *error) {
    if (raw->filled > 0) {
        glim_fail_at(error, "standard input", 0,
                     "it ends %zu bytes into frame %llu, and a frame has %zu bytes; check --raw, "
                     "--size and the board",
                     raw->filled, (unsigned long long)raw->frames_read, raw->frame_size);
        return GLIM_RAW_FAILED;
    }
    if (raw->frames_read == 0) {
        glim_fail_at(error, "standard input", 0, "it has no frames; each takes %zu bytes",
                     raw->frame_size);
        return GLIM_RAW_FAILED;
    }
    return GLIM_RAW_ENDED;
}

glim_raw_state glim_raw_read(glim_raw *raw, bool wait, glim_error *error) {
    while (raw->filled < raw->frame_size) {
        struct pollfd watched[] = {{STDIN_FILENO, POLLIN}, {glim_interrupt_descriptor(), POLLIN}};
        if (poll(watched, 2, wait ? -1 : 0) <= 0 || !watched[0].revents) {
            return GLIM_RAW_WAITING;
        }
        const ssize_t got =
            read(STDIN_FILENO, raw->incoming + raw->filled, raw->frame_size - raw->filled);
        if (got == 0) {
            return end_of_input(raw, error);
        }
        if (got < 0 && errno != EINTR && errno != EAGAIN) {
            glim_fail_at(error, "standard input", 0, "cannot be read: %s", strerror(errno));
            return GLIM_RAW_FAILED;
        }
        raw->filled += got > 0 ? (size_t)got : 0;
    }
    return GLIM_RAW_READY;
}

void glim_raw_advance(glim_raw *raw) {
    if (raw->video) {
        glim_video_map(raw->video, raw->incoming, raw->shown);
    } else {
        memcpy(raw->shown, raw->incoming, raw->frame_size);
    }
    raw->filled = 0;
    raw->frames_read++;
}
