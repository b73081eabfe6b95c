#include "backends/preview/recorder.h"

#include <stb_image_write.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "backends/preview/gif.h"
#include "backends/preview/glow.h"
#include "engine/host/file.h"

struct glim_recorder {
    glim_draft draft;
    glim_glow *glow;
    glim_gif_writer *gif; /* NULL for a PNG. */

    /* The newest frame waits, since one that follows within the same delay replaces it. */
    float *light;
    size_t light_size;
    bool has_frame;
    int64_t start_cs;
    double origin; /* The first frame's time. */
};

static bool ends_in(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

bool glim_recorder_accepts(const char *path) {
    return ends_in(path, ".gif") || ends_in(path, ".png");
}

static bool out_of_memory(const glim_recorder *recorder, glim_error *error) {
    return glim_fail_at(error, recorder->draft.path, 0, "out of memory for the picture");
}

static bool prepare(glim_recorder *recorder, const char *path, const glim_board *board,
                    unsigned width_px, glim_error *error) {
    if (!glim_draft_open(&recorder->draft, path, error)) {
        return false;
    }
    recorder->light_size = board->led_count * 3 * sizeof(float);
    recorder->light = calloc(board->led_count * 3 + 1, sizeof(float));
    recorder->glow = glim_glow_create(board, width_px, ends_in(path, ".gif"));
    if (!recorder->light || !recorder->glow) {
        return out_of_memory(recorder, error);
    }
    if (ends_in(path, ".gif")) {
        recorder->gif = glim_gif_writer_open(recorder->draft.stream, recorder->glow->width,
                                             recorder->glow->height);
        return recorder->gif || out_of_memory(recorder, error);
    }
    return true;
}

glim_recorder *glim_recorder_open(const char *path, const glim_board *board, unsigned width_px,
                                  glim_error *error) {
    if (!glim_recorder_accepts(path)) {
        glim_fail_at(error, path, 0, "a picture's name must end in .gif or .png");
        return NULL;
    }
    if (width_px && (width_px < GLIM_RECORDER_MIN_WIDTH || width_px > GLIM_RECORDER_MAX_WIDTH)) {
        glim_fail_at(error, path, 0, "a picture is %d to %d pixels wide, not %u",
                     GLIM_RECORDER_MIN_WIDTH, GLIM_RECORDER_MAX_WIDTH, width_px);
        return NULL;
    }
    glim_recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder) {
        glim_fail_at(error, path, 0, "out of memory for the picture");
    } else if (!prepare(recorder, path, board, width_px, error)) {
        glim_recorder_discard(recorder);
        return NULL;
    }
    return recorder;
}

/* Each time is rounded from the start, so that the errors of the delays do not add up. */
static int64_t hundredths_at(const glim_recorder *recorder, double time) {
    return llround((time - recorder->origin) * 100);
}

static bool add_waiting_frame(glim_recorder *recorder) {
    glim_glow_paint(recorder->glow, recorder->light);
    return glim_gif_writer_add(recorder->gif, recorder->glow->rgb, recorder->start_cs);
}

bool glim_recorder_add(glim_recorder *recorder, const float *light, double time,
                       glim_error *error) {
    if (!recorder->has_frame) {
        recorder->has_frame = true;
        recorder->origin = time;
    } else if (memcmp(light, recorder->light, recorder->light_size) == 0) {
        return true;
    }
    const int64_t start_cs = hundredths_at(recorder, time);
    if (recorder->gif && start_cs > recorder->start_cs) {
        if (!add_waiting_frame(recorder)) {
            return out_of_memory(recorder, error);
        }
        const int64_t earliest_cs = recorder->start_cs + GLIM_GIF_MIN_DELAY_CS;
        recorder->start_cs = start_cs > earliest_cs ? start_cs : earliest_cs;
    }
    memcpy(recorder->light, light, recorder->light_size);
    return true;
}

static bool finish_gif(glim_recorder *recorder, double end_time) {
    const int64_t end_cs = recorder->has_frame ? hundredths_at(recorder, end_time) : 0;
    const bool fits =
        recorder->start_cs == 0 || recorder->start_cs + GLIM_GIF_MIN_DELAY_CS <= end_cs;
    const bool added = !fits || add_waiting_frame(recorder);
    const bool closed = glim_gif_writer_close(recorder->gif, end_cs);
    recorder->gif = NULL;
    return added && closed;
}

static void write_bytes(void *stream, void *bytes, int size) {
    fwrite(bytes, 1, (size_t)size, stream);
}

static bool finish_png(glim_recorder *recorder) {
    glim_glow *glow = recorder->glow;
    glim_glow_paint(glow, recorder->light);
    return stbi_write_png_to_func(write_bytes, recorder->draft.stream, glow->width, glow->height, 3,
                                  glow->rgb, glow->width * 3);
}

bool glim_recorder_finish(glim_recorder *recorder, double end_time, glim_error *error) {
    const bool encoded = recorder->gif ? finish_gif(recorder, end_time) : finish_png(recorder);
    const bool written =
        encoded ? glim_draft_commit(&recorder->draft, error) : out_of_memory(recorder, error);
    glim_recorder_discard(recorder);
    return written;
}

void glim_recorder_discard(glim_recorder *recorder) {
    if (!recorder) {
        return;
    }
    if (recorder->gif) {
        glim_gif_writer_close(recorder->gif, 0);
    }
    glim_draft_discard(&recorder->draft);
    glim_glow_destroy(recorder->glow);
    free(recorder->light);
    free(recorder);
}
