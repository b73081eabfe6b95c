/* What reaches a show from outside: the values of its inputs, and key events. */
#include "engine/core/inspect.h"
#include "engine/core/maths.h"
#include "engine/core/names.h"
#include "engine/core/node.h"

/* Copies as many whole characters as fit, and returns whether the text differs from before. */
static bool store_text(char *room, const char *text) {
    size_t size = 0;
    while (size < GLIM_TEXT_SIZE - 1 && text[size]) {
        size++;
    }
    while (size > 0 && ((unsigned char)text[size] & 0xc0) == 0x80) {
        size--;
    }
    bool differs = room[size] != '\0';
    for (size_t i = 0; i < size; i++) {
        differs |= room[i] != text[i];
        room[i] = text[i];
    }
    room[size] = '\0';
    return differs;
}

void glim_inputs_build(glim_compositor *compositor, glim_arena *arena) {
    const glim_show *show = compositor->show;
    compositor->inputs = glim_arena_take(arena, show->input_count * sizeof(glim_value));
    compositor->stage.inputs = compositor->inputs;
    for (size_t i = 0; i < show->input_count; i++) {
        const glim_param *input = &show->inputs[i];
        char *room = input->type == GLIM_TYPE_TEXT ? glim_arena_take(arena, GLIM_TEXT_SIZE) : NULL;
        if (!compositor->inputs) {
            continue; /* Only measuring. */
        }
        if (room) {
            store_text(room, input->initial.text ? input->initial.text : "");
            compositor->inputs[i].text = room;
        } else {
            compositor->inputs[i] = glim_value_limited(input, input->initial);
        }
    }
}

glim_status glim_compositor_set_input(glim_compositor *compositor, size_t index, glim_value value) {
    if (index >= compositor->show->input_count) {
        return GLIM_ERROR_INVALID;
    }
    const glim_param *input = &compositor->show->inputs[index];
    glim_value *held = &compositor->inputs[index];
    bool differs = false;
    if (input->type == GLIM_TYPE_TEXT) {
        /* The room is the compositor's own. */
        differs = store_text((char *)held->text, value.text ? value.text : "");
    } else if (input->type == GLIM_TYPE_CHOICE) {
        const int choice = value.text ? glim_name_find(input->choices, value.text) : -1;
        if (choice < 0) {
            return GLIM_ERROR_INVALID;
        }
        differs = held->text != input->choices[choice];
        held->text = input->choices[choice];
    } else {
        value = glim_value_limited(input, value);
        differs = !glim_value_equal(input->type, *held, value);
        *held = value;
    }
    compositor->inputs_version += differs;
    return GLIM_OK;
}

void glim_compositor_touch_inputs(glim_compositor *compositor) { compositor->inputs_version++; }

static glim_status set_named(glim_compositor *compositor, const char *name, glim_value value,
                             glim_type type, glim_type other_type) {
    const glim_show *show = compositor->show;
    for (size_t i = 0; i < show->input_count; i++) {
        if (glim_name_equal(show->inputs[i].name, name)) {
            const bool fits = show->inputs[i].type == type || show->inputs[i].type == other_type;
            return fits ? glim_compositor_set_input(compositor, i, value) : GLIM_ERROR_INVALID;
        }
    }
    return GLIM_ERROR_NAME;
}

glim_status glim_compositor_set_number(glim_compositor *compositor, const char *name,
                                       float number) {
    return set_named(compositor, name, (glim_value){.number = number}, GLIM_TYPE_NUMBER,
                     GLIM_TYPE_FLAG);
}

glim_status glim_compositor_set_color(glim_compositor *compositor, const char *name,
                                      glim_color color) {
    return set_named(compositor, name, (glim_value){.color = color}, GLIM_TYPE_COLOR,
                     GLIM_TYPE_COLOR);
}

glim_status glim_compositor_set_text(glim_compositor *compositor, const char *name,
                                     const char *text) {
    return set_named(compositor, name, (glim_value){.text = text}, GLIM_TYPE_TEXT,
                     GLIM_TYPE_CHOICE);
}

/* A full queue gives up its oldest press, or else its oldest event: a lost release would leave a
 * key held for good. */
static void queue(glim_compositor *compositor, glim_event event) {
    glim_event *events = compositor->events;
    size_t count = compositor->stage.event_count;
    if (count == compositor->event_room) {
        size_t lost = 0;
        while (lost < count && !events[lost].down) {
            lost++;
        }
        count--;
        for (size_t i = lost <= count ? lost : 0; i < count; i++) {
            events[i] = events[i + 1];
        }
    }
    events[count] = event;
    compositor->stage.event_count = count + 1;
}

void glim_compositor_key(glim_compositor *compositor, size_t led, bool down) {
    const glim_layout *layout = &compositor->stage.layout;
    if (led < layout->led_count) {
        queue(compositor, (glim_event){layout->x[led], layout->y[led], led & GLIM_LED_MASK, down});
    }
}

void glim_compositor_key_at(glim_compositor *compositor, float x, float y, bool down) {
    const glim_layout *layout = &compositor->stage.layout;
    glim_event event = {glim_unit(x), glim_unit(y), 0, down};
    float nearest = FLT_MAX;
    for (size_t i = 0; i < layout->led_count; i++) {
        const float across = (layout->x[i] - event.x) * layout->width;
        const float up = (layout->y[i] - event.y) * layout->height;
        const float squared = across * across + up * up;
        if (squared < nearest) {
            nearest = squared;
            event.led = i & GLIM_LED_MASK;
        }
    }
    queue(compositor, event);
}
