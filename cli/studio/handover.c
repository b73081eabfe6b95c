#include "cli/studio/handover.h"

#include <fcntl.h>
#include <semaphore.h>
#include <unistd.h>

/* However busy the clients are, a frame waits for no more jobs than this. */
#define JOBS_AT_ONCE 8

typedef struct job {
    void (*work)(void *user);
    void *user;
    bool ran;
    sem_t finished;
} job;

bool glim_handover_open(glim_handover *handover) {
    *handover = (glim_handover){.lock = PTHREAD_MUTEX_INITIALIZER};
    return pipe2(handover->pipe, O_NONBLOCK | O_CLOEXEC) == 0;
}

bool glim_handover_call(glim_handover *handover, void (*work)(void *user), void *user) {
    job mine = {work, user};
    const void *ticket = &mine;
    sem_init(&mine.finished, 0, 0);
    pthread_mutex_lock(&handover->lock);
    const bool queued = !handover->stopped && write(handover->pipe[1], &ticket, sizeof ticket) > 0;
    pthread_mutex_unlock(&handover->lock);
    while (queued && sem_wait(&mine.finished) != 0) {
    }
    sem_destroy(&mine.finished);
    return mine.ran;
}

/* Returns how many jobs it took. */
static size_t finish_jobs(glim_handover *handover) {
    void *tickets[JOBS_AT_ONCE];
    const ssize_t size = read(handover->pipe[0], tickets, sizeof tickets);
    const size_t count = size > 0 ? (size_t)size / sizeof tickets[0] : 0;
    for (size_t i = 0; i < count; i++) {
        job *theirs = tickets[i];
        if (!handover->stopped) {
            theirs->work(theirs->user);
            theirs->ran = true;
        }
        sem_post(&theirs->finished);
    }
    return count;
}

void glim_handover_serve(glim_handover *handover) { finish_jobs(handover); }

void glim_handover_stop(glim_handover *handover) {
    pthread_mutex_lock(&handover->lock);
    handover->stopped = true;
    pthread_mutex_unlock(&handover->lock);
    while (finish_jobs(handover) > 0) {
    }
}

void glim_handover_close(glim_handover *handover) {
    close(handover->pipe[0]);
    close(handover->pipe[1]);
}
