/* Pixels from the network: DDP, E1.31, Art-Net and OPC.
 *
 * The command owns the stream and opens its ports, so they outlast any reload, and a show can only
 * display what the person who runs it chose to listen to. */
#ifndef GLIM_NETWORK_STREAM_H
#define GLIM_NETWORK_STREAM_H

#include "engine/host/error.h"
#include "glim/board.h"
#include "glim/show.h"

typedef struct glim_stream glim_stream;

/* Whether a text starts with ddp://, e131://, artnet:// or opc://. */
bool glim_stream_is_url(const char *text);

/* Makes a stream that listens nowhere yet. The board must outlive it, and it the compositors that
 * show it. `reporter` may be NULL; it is copied, and hears of senders that are set up wrongly. */
glim_stream *glim_stream_create(const glim_board *board, const glim_reporter *reporter,
                                glim_error *error);

/* Takes NULL. */
void glim_stream_destroy(glim_stream *stream);

/* Opens a port, such as "ddp://127.0.0.1:4048". A stream may have several. */
bool glim_stream_listen(glim_stream *stream, const char *url, glim_error *error);

/* One descriptor for all ports, which is readable while packets wait. */
int glim_stream_descriptor(const glim_stream *stream);

/* Takes in what has arrived, without waiting. Call it when the descriptor is readable and before
 * each frame, with the seconds of a steady clock. Returns whether a new picture is complete, which
 * a compositor must be told of with glim_compositor_touch_inputs. */
bool glim_stream_receive(glim_stream *stream, double now);

/* The last picture and its age: see assembler.h. */
const struct glim_stream_picture *glim_stream_picture_of(const glim_stream *stream);

/* A show of one layer, which keeps the last picture. It lasts as long as the stream. */
const glim_show *glim_stream_show(glim_stream *stream);

/* Shows the stream that is the layer's `data`, if any. It is transparent before the first picture,
 * and fades away over "fade" seconds once there was none for "timeout" seconds, unless that is 0.
 */
extern const glim_effect glim_effect_stream;

#endif
