/* Reloading on save. Editors often save by renaming a new file over the old, so it is the folders
 * that are watched. The show plays on while the new one loads, and stays if that fails. */
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "cli/guests/guests.h"

#define QUIET_SECONDS 0.05 /* One save can be several writes. */
#define CHECK_SECONDS 0.01 /* How often a load that is under way is looked at. */

typedef struct watch {
    int folder;
    char name[NAME_MAX + 1]; /* Empty for anything in the folder. */
} watch;

typedef struct reload_guest {
    glim_guest guest;
    const glim_venue *venue;
    char path[PATH_MAX];
    watch *watches;
    size_t watch_count;
    double load_at;        /* GLIM_NEVER while nothing has changed. */
    glim_error last_error; /* Empty while the files are good. */

    bool loading; /* The rest is the loading thread's until it is `done`. */
    pthread_t thread;
    atomic_bool done;
    double time;
    glim_source *loaded;
    glim_error error;
} reload_guest;

static void add_watch(reload_guest *reload, const char *folder, const char *name) {
    const uint32_t changes = IN_CLOSE_WRITE | IN_MOVED_TO | IN_CREATE | IN_DELETE | IN_ONLYDIR;
    const int descriptor = inotify_add_watch(reload->guest.descriptor, folder, changes);
    watch *grown =
        descriptor < 0 ? NULL : realloc(reload->watches, (reload->watch_count + 1) * sizeof *grown);
    if (grown) {
        reload->watches = grown;
        grown[reload->watch_count].folder = descriptor;
        snprintf(grown[reload->watch_count++].name, sizeof grown->name, "%.255s", name);
    }
}

static void watch_path(reload_guest *reload, const char *path) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    const char *slash = strrchr(path, '/');
    add_watch(reload, dirname(folder), slash ? slash + 1 : path);
}

static void watch_files(reload_guest *reload, const glim_script *script) {
    reload->watch_count = 0;
    const char *path = NULL;
    for (size_t i = 0; (path = glim_script_file(script, i)); i++) {
        char target[PATH_MAX];
        watch_path(reload, path);
        if (realpath(path, target) && strcmp(target, path) != 0) {
            watch_path(reload, target);
        }
        add_watch(reload, path, ""); /* If it is a folder of pictures. */
    }
}

/* A broken show may be waiting for a file that it does not have yet, so then any change counts. */
static bool concerns_show(const reload_guest *reload, const struct inotify_event *event) {
    const char *name = event->len ? event->name : "";
    bool concerns = (event->mask & IN_Q_OVERFLOW) || (reload->last_error.text[0] && name[0] != '.');
    for (size_t i = 0; i < reload->watch_count; i++) {
        const watch *each = &reload->watches[i];
        concerns |= each->folder == event->wd && (!each->name[0] || strcmp(each->name, name) == 0);
    }
    return concerns;
}

static void read_changes(reload_guest *reload, double now) {
    _Alignas(struct inotify_event) char bytes[4096];
    const ssize_t size = read(reload->guest.descriptor, bytes, sizeof bytes);
    for (ssize_t at = 0; at < size;) {
        const struct inotify_event *event = (const struct inotify_event *)(bytes + at);
        if (concerns_show(reload, event)) {
            reload->load_at = now + QUIET_SECONDS;
        }
        at += (ssize_t)(sizeof *event + event->len);
    }
}

static void *load(void *user) {
    reload_guest *reload = user;
    reload->loaded = glim_source_from_file(reload->venue, reload->path, &reload->error);
    if (reload->loaded && !glim_source_try(reload->loaded, reload->time, &reload->error)) {
        glim_source_free(reload->loaded);
        reload->loaded = NULL;
    }
    reload->done = true;
    return NULL;
}

static void take_result(reload_guest *reload, glim_player *player) {
    pthread_join(reload->thread, NULL);
    reload->loading = false;
    reload->done = false;
    if (reload->loaded) {
        watch_files(reload, reload->loaded->script);
        glim_player_swap(player, reload->loaded);
        reload->loaded = NULL;
        reload->last_error.text[0] = '\0';
        glim_error message;
        glim_fail_at(&message, reload->path, 0, "reloaded");
        glim_player_say(player, message.text, false);
    } else if (strcmp(reload->error.text, reload->last_error.text) != 0) {
        reload->last_error = reload->error;
        glim_player_say(player, reload->error.text, true);
    }
}

static double serve(glim_guest *guest, glim_realtime *loop, double now) {
    reload_guest *reload = (reload_guest *)guest;
    read_changes(reload, now);
    if (reload->done) {
        take_result(reload, &loop->player);
    }
    if (!reload->loading && now >= reload->load_at) {
        reload->time = glim_realtime_now(loop);
        reload->loading = pthread_create(&reload->thread, NULL, load, reload) == 0;
        reload->load_at = reload->loading ? GLIM_NEVER : now + 1;
    }
    return reload->loading ? now + CHECK_SECONDS : reload->load_at;
}

static void close_reload(glim_guest *guest, glim_realtime *loop) {
    reload_guest *reload = (reload_guest *)guest;
    if (reload->loading) {
        pthread_join(reload->thread, NULL);
    }
    glim_source_free(reload->loaded);
    close(guest->descriptor);
    free(reload->watches);
    glim_guest_free(guest, loop);
}

glim_guest *glim_reload_guest(const glim_player *player, glim_error *error) {
    const int descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (descriptor < 0) {
        glim_fail(error, "the show will not be reloaded when it is saved: %s", strerror(errno));
        return NULL;
    }
    reload_guest *reload = glim_guest_new(
        sizeof *reload, (glim_guest){descriptor, serve, .close = close_reload}, error);
    if (!reload) {
        close(descriptor);
        return NULL;
    }
    reload->venue = &player->venue;
    reload->load_at = GLIM_NEVER;
    snprintf(reload->path, sizeof reload->path, "%s", glim_script_file(player->source->script, 0));
    watch_files(reload, player->source->script);
    return &reload->guest;
}
