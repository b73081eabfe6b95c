/* glim's values as JSON. */
#ifndef GLIM_STUDIO_JSON_H
#define GLIM_STUDIO_JSON_H

#include <cJSON.h>

#include "engine/host/error.h"
#include "glim/signal.h"

/* Adds a float with the digits that it has, so that 0.1 is not 0.10000000149. */
void glim_json_add_float(cJSON *object, const char *key, float number);

/* Both make the text valid UTF-8 on one line. The second adds nothing for NULL. */
cJSON *glim_json_text(const char *text);
void glim_json_add_text(cJSON *object, const char *key, const char *text);

/* Adds a new object to an array, and returns it. */
cJSON *glim_json_append(cJSON *array);

/* Returns a string of two hex digits for each byte. */
cJSON *glim_json_hex(const uint8_t *bytes, size_t size);

/* Describes an input or an option that has this value. */
void glim_json_describe(cJSON *object, const glim_param *param, glim_value value);

#endif
