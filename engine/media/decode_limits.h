/* What glim is prepared to decode. Each limit is checked from a file's headers. */
#ifndef GLIM_MEDIA_DECODE_LIMITS_H
#define GLIM_MEDIA_DECODE_LIMITS_H

#define GLIM_MAX_PICTURE_SIDE 65535
#define GLIM_MAX_CLIP_FRAMES 100000
#define GLIM_MAX_PICTURE_MB 256 /* A GIF is read piece by piece, and may be larger. */
#define GLIM_MAX_KEPT_MB 1024
#define GLIM_MAX_MOVING_PIXELS 4000000 /* Of one frame that scrolls or shifts, in LEDs. */

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
/* A fuzzer learns nothing from large pictures, and would spend its time on them. */
#define GLIM_MAX_PICTURE_PIXELS 100000ull
#define GLIM_MAX_CLIP_PIXELS 1000000ull
#else
#define GLIM_MAX_PICTURE_PIXELS 128000000ull
#define GLIM_MAX_CLIP_PIXELS 20000000000ull /* All frames of a clip, or of a show. */
#endif

#endif
