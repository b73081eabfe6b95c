/* Says where each of a frame's fades runs, with which real times, or why no chip runs it. */
#ifndef GLIM_HOST_OFFLOAD_H
#define GLIM_HOST_OFFLOAD_H

#include "glim/output.h"

typedef struct glim_fade_report {
    const glim_layer *layer;
    bool offloaded; /* A chip runs it, for some LEDs at least, or will from its next chance on. */
    bool unmet;     /* It has offload = "require", and some chip that shows it cannot run it. */
    bool passing;   /* What is in the way may be gone in another frame: a layer above, say. */
    char text[512]; /* One sentence, with the remedy if there is one. */
} glim_fade_report;

/* The number of fades in the frame's show. */
size_t glim_fade_count(const glim_frame *frame);

/* Call it after the frame was submitted. False if that fade took no part in this frame. A NULL
 * output stands for a board without chips. */
bool glim_fade_explain(const glim_output *output, const glim_frame *frame, size_t index,
                       glim_fade_report *report);

#endif
