#include "engine/compiler/job.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 16 << 10, MAX_BYTES = 12 << 20 };

void glim_give_up(glim_job *job, const char *format, ...) {
    char text[sizeof job->error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    glim_fail_at(job->error, job->site.file, job->site.line, "%s", text);
    lua_pushnil(job->lua);
    lua_error(job->lua);
    abort(); /* lua_error does not return, but is not declared so. */
}

void glim_give_up_on_size(glim_job *job) {
    glim_give_up(job, "it is too long once its loops and calls are written out; give each loop a "
                      "small constant count, and leave it early with break");
}

void glim_give_up_on_assignment(glim_job *job, const char *name) {
    glim_give_up(job,
                 "it assigns to %s, which outlives the call; declare it local inside the function, "
                 "or keep state in a draw layer",
                 name);
}

void *glim_job_take(glim_job *job, size_t count, size_t size) {
    if (count > MAX_BYTES) {
        glim_give_up_on_size(job);
    }
    const size_t bytes = (count * size / sizeof(double) + 1) * sizeof(double);
    if (bytes > job->block_left) {
        const size_t fresh = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
        job->bytes_taken += fresh;
        if (job->bytes_taken > MAX_BYTES) {
            glim_give_up_on_size(job);
        }
        job->block = lua_newuserdatauv(job->lua, fresh, 0);
        job->block_left = fresh;
        lua_rawsetp(job->lua, job->anchors, job->block);
    }
    job->block_left -= bytes;
    return memset(job->block + job->block_left, 0, bytes);
}

void glim_job_spend(glim_job *job, size_t steps) {
    if (steps > job->work_left) {
        job->work_left = 0;
        glim_give_up_on_size(job);
    }
    job->work_left -= steps;
}
