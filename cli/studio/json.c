#include "cli/studio/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "effects/catalog.h"
#include "engine/core/maths.h"

void glim_json_add_float(cJSON *object, const char *key, float number) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.7g", (double)number);
    cJSON_AddNumberToObject(object, key, strtod(digits, NULL));
}

cJSON *glim_json_text(const char *text) {
    cJSON *item = cJSON_CreateString(text);
    if (item) {
        glim_make_printable(item->valuestring);
    }
    return item;
}

void glim_json_add_text(cJSON *object, const char *key, const char *text) {
    if (text) {
        cJSON_AddItemToObject(object, key, glim_json_text(text));
    }
}

cJSON *glim_json_append(cJSON *array) {
    cJSON *object = array ? cJSON_CreateObject() : NULL;
    cJSON_AddItemToArray(array, object);
    return object;
}

cJSON *glim_json_hex(const uint8_t *bytes, size_t size) {
    static const char digits[] = "0123456789abcdef";
    char *text = calloc(2 * size + 1, 1);
    for (size_t i = 0; text && i < size; i++) {
        text[2 * i] = digits[bytes[i] >> 4];
        text[2 * i + 1] = digits[bytes[i] & 15];
    }
    cJSON *item = text ? cJSON_CreateString(text) : NULL;
    free(text);
    return item;
}

static unsigned byte_of(float value) { return (uint8_t)lroundf(glim_unit(value) * 255); }

static void add_value(cJSON *object, glim_type type, glim_value value) {
    char color[8];
    switch (type) {
    case GLIM_TYPE_NUMBER:
        glim_json_add_float(object, "value", value.number);
        break;
    case GLIM_TYPE_FLAG:
        cJSON_AddBoolToObject(object, "value", value.number != 0);
        break;
    case GLIM_TYPE_COLOR:
        snprintf(color, sizeof color, "#%02x%02x%02x", byte_of(value.color.r),
                 byte_of(value.color.g), byte_of(value.color.b));
        glim_json_add_text(object, "value", color);
        break;
    case GLIM_TYPE_TEXT:
    case GLIM_TYPE_CHOICE:
        glim_json_add_text(object, "value", value.text ? value.text : "");
        break;
    case GLIM_TYPE_PALETTE:
        glim_json_add_text(object, "value", glim_name_of_palette(value.palette));
        break;
    }
}

void glim_json_describe(cJSON *object, const glim_param *param, glim_value value) {
    static const char *const type_names[] = {"number", "flag",   "color",
                                             "text",   "choice", "palette"};
    glim_json_add_text(object, "name", param->name);
    glim_json_add_text(object, "type", type_names[param->type]);
    add_value(object, param->type, value);
    if (param->type == GLIM_TYPE_NUMBER && param->min < param->max &&
        param->max - param->min < FLT_MAX / 2) {
        glim_json_add_float(object, "min", param->min);
        glim_json_add_float(object, "max", param->max);
    }
    if (param->type == GLIM_TYPE_CHOICE) {
        cJSON *choices = cJSON_AddArrayToObject(object, "choices");
        for (const char *const *word = param->choices; *word; word++) {
            cJSON_AddItemToArray(choices, glim_json_text(*word));
        }
    } else if (param->type == GLIM_TYPE_PALETTE) {
        cJSON *choices = cJSON_AddArrayToObject(object, "choices");
        for (const glim_named_palette *entry = glim_builtin_palettes; entry->name; entry++) {
            cJSON_AddItemToArray(choices, glim_json_text(entry->name));
        }
    }
    glim_json_add_text(object, "help", param->help);
}
