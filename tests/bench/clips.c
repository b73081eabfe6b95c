/* What a long clip costs: the time to load it, and the peak memory of a process that does. */
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "engine/media/clip.h"
#include "tests/bench/support/timing.h"
#include "tests/support/pictures.h"

enum { COLUMNS = 13, ROWS = 9, SHORT_FRAMES = 1000, MEMORY_TARGET_MB = 16 };

#define RATIO_TARGET 10

typedef struct clip_file {
    char path[32];
} clip_file;

static void write_clip(clip_file *file, unsigned frame_count) {
    snprintf(file->path, sizeof file->path, "/tmp/glim-clip-XXXXXX");
    FILE *out = fdopen(mkstemp(file->path), "wb");
    if (!out) {
        perror(file->path);
        exit(1);
    }
    put_sliding_gif(out, frame_count);
    fclose(out);
}

static void load(void *user) {
    glim_led leds[COLUMNS * ROWS];
    for (int y = 0; y < ROWS; y++) {
        for (int x = 0; x < COLUMNS; x++) {
            leds[y * COLUMNS + x] = (glim_led){(float)x, (float)y};
        }
    }
    const char *path = ((const clip_file *)user)->path;
    const glim_clip_request request = {&path, 1,
                                       &(glim_board){.leds = leds, .led_count = COLUMNS * ROWS}};
    glim_error error;
    glim_image *image = glim_clip_load(&request, &error);
    if (!image) {
        fprintf(stderr, "%s\n", error.text);
        exit(1);
    }
    glim_clip_free(image);
}

int main(void) {
    clip_file files[2];
    write_clip(&files[0], SHORT_FRAMES);
    write_clip(&files[1], 10 * SHORT_FRAMES);
    load(&files[0]);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const double peak_mb = (double)usage.ru_maxrss / 1024;

    bench_job jobs[] = {{load, &files[0]}, {load, &files[1]}};
    bench_race(jobs, 2);
    unlink(files[0].path);
    unlink(files[1].path);
    const double ratio = jobs[1].best_ns / jobs[0].best_ns;
    printf("A 640 x 480 GIF onto 13 x 9 LEDs\n");
    printf("  1,000 frames   %7.0f ms, %.1f MB at the peak (target: under %d)\n",
           jobs[0].best_ns / 1e6, peak_mb, MEMORY_TARGET_MB);
    printf("  10,000 frames  %7.0f ms, %.2f times as long (target: at most 10)\n",
           jobs[1].best_ns / 1e6, ratio);
    return peak_mb < MEMORY_TARGET_MB && ratio <= RATIO_TARGET ? 0 : 1;
}
