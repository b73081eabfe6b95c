#include "cli/crew.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>

typedef struct hand {
    glim_crew *crew;
    pthread_t thread;
    sem_t start;
} hand;

struct glim_crew {
    void (*work)(void *user, size_t number); /* NULL sends the hands home. */
    void *user;
    sem_t finished;
    size_t hand_count;
    hand hands[]; /* They have the numbers from 1. */
};

static void take(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) { /* A signal came. */
    }
}

static void *serve(void *argument) {
    hand *self = argument;
    glim_crew *crew = self->crew;
    for (take(&self->start); crew->work; take(&self->start)) {
        crew->work(crew->user, (size_t)(self - crew->hands) + 1);
        sem_post(&crew->finished);
    }
    return NULL;
}

glim_crew *glim_crew_new(size_t size) {
    glim_crew *crew = calloc(1, sizeof *crew + (size - 1) * sizeof(hand));
    if (!crew) {
        return NULL;
    }
    sem_init(&crew->finished, 0, 0);

    sigset_t all; /* Signals are for the main thread, whose sleep they end. */
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; crew->hand_count + 1 < size; crew->hand_count++) {
        hand *next = &crew->hands[crew->hand_count];
        next->crew = crew;
        sem_init(&next->start, 0, 0);
        if (pthread_create(&next->thread, NULL, serve, next) != 0) {
            break;
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    if (crew->hand_count + 1 < size) {
        glim_crew_free(crew);
        return NULL;
    }
    return crew;
}

void glim_crew_free(glim_crew *crew) {
    if (!crew) {
        return;
    }
    crew->work = NULL;
    for (size_t i = 0; i < crew->hand_count; i++) {
        sem_post(&crew->hands[i].start);
        pthread_join(crew->hands[i].thread, NULL);
    }
    free(crew);
}

void glim_crew_run(glim_crew *crew, void (*work)(void *user, size_t number), void *user) {
    crew->work = work;
    crew->user = user;
    for (size_t i = 0; i < crew->hand_count; i++) {
        sem_post(&crew->hands[i].start);
    }
    work(user, 0);
    for (size_t i = 0; i < crew->hand_count; i++) {
        take(&crew->finished);
    }
}
