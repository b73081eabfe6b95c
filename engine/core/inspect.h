/* The parts of the compositor that the engine, scripts and tools use, but programs do not. */
#ifndef GLIM_CORE_INSPECT_H
#define GLIM_CORE_INSPECT_H

#include "engine/core/effect.h"
#include "glim/compositor.h"

/* glim_compositor_draw in bounded slices: begin, then step until it returns the frame. Events and
 * inputs that arrive in between count for the next frame. */
void glim_compositor_begin(glim_compositor *compositor, double time);
const glim_frame *glim_compositor_step(glim_compositor *compositor);

/* The layout, the inputs' values, and the events that the next frame will show. */
const glim_stage *glim_compositor_stage(const glim_compositor *compositor);

/* Sets the show's input at `index` to a value of its type. */
glim_status glim_compositor_set_input(glim_compositor *compositor, size_t index, glim_value value);

/* Has the layers that read inputs updated in the next frame, as if one had changed. */
void glim_compositor_touch_inputs(glim_compositor *compositor);

/* Returns a layer's context, or NULL if the layer is not in the show. */
const glim_context *glim_compositor_context(const glim_compositor *compositor,
                                            const glim_layer *layer);

/* Returns the scene that a scenes layer shows or is changing to, or NULL if it has none. */
const glim_layer *glim_compositor_scene(const glim_compositor *compositor,
                                        const glim_layer *scenes);

#endif
