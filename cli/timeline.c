#include "cli/timeline.h"

#include <stdlib.h>
#include <string.h>

#include "engine/host/text.h"

#define MAX_FILE_SIZE ((size_t)64 << 20)

bool glim_line_is_empty(const char *line) {
    line += strspn(line, " \t\r");
    return !*line || *line == '#';
}

static bool read_event(glim_timeline *timeline, glim_error *error) {
    timeline->waiting = false;
    while (!timeline->waiting && *timeline->rest) {
        char *line = timeline->rest;
        char *end = strchrnul(line, '\n');
        const char ending = *end;
        const double earlier = timeline->time;
        timeline->rest = end + (ending != '\0');
        timeline->line++;
        *end = '\0';
        timeline->waiting = !glim_line_is_empty(line);
        const bool read = !timeline->waiting ||
                          glim_control_parse(line, &timeline->control, &timeline->time, error);
        *end = ending;
        if (!read) {
            return glim_fail_at(error, timeline->path, timeline->line, "%s", error->text);
        }
        if (timeline->time < earlier) {
            return glim_fail_at(error, timeline->path, timeline->line,
                                "%g s comes after %g s; put the events in order of time",
                                timeline->time, earlier);
        }
    }
    return true;
}

bool glim_timeline_open(glim_timeline *timeline, const char *path, glim_error *error) {
    char *text = glim_text_read(path, MAX_FILE_SIZE, error);
    *timeline = (glim_timeline){path, text, text};
    if (!text) {
        return false;
    }
    glim_timeline trial = *timeline;
    do {
        if (!read_event(&trial, error)) {
            return false;
        }
    } while (trial.waiting);
    glim_timeline_next(timeline);
    return true;
}

void glim_timeline_next(glim_timeline *timeline) {
    glim_error cannot_happen;
    read_event(timeline, &cannot_happen);
}

void glim_timeline_close(glim_timeline *timeline) { free(timeline->text); }
