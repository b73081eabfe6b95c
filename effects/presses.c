#include "effects/presses.h"

/* Drops those that are over, and any more than `most`. */
static void drop_oldest(glim_presses *presses, size_t most) {
    while (presses->count > most || (presses->count > 0 && presses->list[0].age >= 1)) {
        presses->count--;
        for (size_t i = 0; i < presses->count; i++) {
            presses->list[i] = presses->list[i + 1];
        }
    }
}

glim_outlook glim_presses_update(glim_presses *presses, const glim_context *context, float seconds,
                                 size_t limit) {
    const float elapsed = glim_max((float)(context->phase - presses->phase) / seconds, 0);
    presses->phase = context->phase;
    for (size_t i = 0; i < presses->count; i++) {
        presses->list[i].age += elapsed;
    }
    drop_oldest(presses, GLIM_MAX_PRESSES);
    for (size_t i = 0; i < context->stage->event_count; i++) {
        const glim_event *event = &context->stage->events[i];
        if (event->down) {
            drop_oldest(presses, limit - 1);
            presses->list[presses->count++] = (glim_press){event->x, event->y, 0};
        }
    }
    return glim_outlook_while(context, presses->count > 0);
}
