/* Chooses the few colours that suit a picture best: count its pixels, choose, then look each up. */
#ifndef GLIM_PREVIEW_QUANTIZER_H
#define GLIM_PREVIEW_QUANTIZER_H

#include <stddef.h>
#include <stdint.h>

#define GLIM_QUANTIZER_MAX_COLORS 256

typedef struct glim_quantizer glim_quantizer;

/* Returns NULL without memory. Release it with free(). */
glim_quantizer *glim_quantizer_create(void);

/* Forgets all that was counted. */
void glim_quantizer_reset(glim_quantizer *quantizer);

void glim_quantizer_count(glim_quantizer *quantizer, const uint8_t rgb[3]);

/* Fills in at most `limit` colours, and returns how many. */
size_t glim_quantizer_choose(glim_quantizer *quantizer, uint8_t (*palette)[3], size_t limit);

/* Returns the place in the palette for a colour that was counted. */
uint8_t glim_quantizer_index(const glim_quantizer *quantizer, const uint8_t rgb[3]);

#endif
