/* Raw video of a stated size, fitted to the LEDs as a picture is. */
#include <stdlib.h>

#include "cli/picture_flags.h"
#include "engine/media/decoders.h"
#include "engine/media/resample.h"

struct glim_video {
    uint32_t width, height;
    unsigned channels;
    glim_placement placement;
    glim_targets targets;
    glim_light_table light;
    uint8_t rgba[];
};

glim_video *glim_video_open(uint32_t width, uint32_t height, unsigned channels,
                            const glim_picture_settings *settings, const glim_board *board,
                            glim_window window, glim_error *error) {
    if (!glim_decode_admit(&(glim_decoding){.name = "--size", .error = error}, width, height)) {
        return NULL;
    }
    glim_video *video = calloc(1, sizeof *video + board->led_count * 4);
    if (!video || !glim_targets_of_board(&video->targets, board, window)) {
        free(video);
        glim_fail(error, "out of memory");
        return NULL;
    }
    video->width = width;
    video->height = height;
    video->channels = channels;
    video->placement = glim_picture_choices_of(settings).clip.placement;
    glim_light_table_init(&video->light);
    return video;
}

void glim_video_map(glim_video *video, const uint8_t *frame, uint8_t *rgb) {
    const glim_bitmap picture = glim_fit_turn(
        glim_bitmap_of(frame, video->width, video->height, video->channels), &video->placement);
    const glim_rectangle place =
        glim_fit_place(&video->targets, &video->placement, picture.width, picture.height);
    glim_resample(&picture, place, &video->targets, &video->light, video->rgba);
    for (size_t led = 0; led < video->targets.count; led++) {
        const uint8_t *pixel = video->rgba + led * 4;
        for (size_t i = 0; i < 3; i++) {
            rgb[led * 3 + i] = (uint8_t)((pixel[i] * pixel[3] + 127) / 255);
        }
    }
}

void glim_video_close(glim_video *video) {
    if (video) {
        free(video->targets.points);
        free(video);
    }
}
