#include "backends/network/assembler.h"

#include <stdlib.h>
#include <string.h>

#include "glim/signal.h"

/* In seconds. */
#define SENDER_TIMEOUT 2.5 /* E1.31's network data loss, after which a sender is forgotten. */
#define ARTNET_SYNC_TIMEOUT 4.0
#define SETTLE_TIME 0.02 /* The universes of one frame arrive within this. */

/* A packet that is behind by less than this was overtaken; by more, its sender has restarted. */
#define DMX_STALE_WINDOW 20
#define DDP_STALE_WINDOW 5

typedef enum complaint { MALFORMED, FOREIGN, OTHER_UNIVERSE, NO_PUSH, COMPLAINT_COUNT } complaint;

/* Who feeds a universe. DDP and OPC have a single one. */
typedef struct feed {
    bool live;
    uint64_t sender;
    uint8_t sequence, priority;
    double heard_at;
} feed;

struct glim_assembler {
    glim_url url;
    glim_stream_picture *picture;
    const glim_reporter *reporter;
    bool complained[COMPLAINT_COUNT];

    uint8_t *bytes; /* The picture that is being received. */
    size_t size;
    double waiting_since; /* When the oldest data that is not shown yet came, or GLIM_NEVER. */
    bool synchronised;    /* That data waits for a sync or a push. */
    double sync_due;      /* Up to this time, the sender is trusted to send a sync. */
    uint16_t sync_address;

    size_t feed_count;
    feed feeds[];
};

static bool has_universes(const glim_url *url) {
    return url->protocol->id == GLIM_E131 || url->protocol->id == GLIM_ARTNET;
}

glim_assembler *glim_assembler_create(const glim_url *url, glim_stream_picture *picture,
                                      const glim_reporter *reporter, glim_error *error) {
    const size_t size = picture->led_count * url->pixel_size;
    const size_t feeds =
        has_universes(url) ? (size + url->universe_size - 1) / url->universe_size : 1;
    if (url->universe + feeds > url->protocol->last_universe + 1u) {
        glim_fail(error, "the board needs %zu universes from %u on, but %s ends at %u", feeds,
                  url->universe, url->protocol->title, url->protocol->last_universe);
        return NULL;
    }
    glim_assembler *assembler = calloc(1, sizeof *assembler + feeds * sizeof(feed) + size);
    if (!assembler) {
        glim_fail(error, "out of memory");
        return NULL;
    }
    *assembler = (glim_assembler){.url = *url,
                                  .picture = picture,
                                  .reporter = reporter,
                                  .bytes = (uint8_t *)(assembler->feeds + feeds),
                                  .size = size,
                                  .waiting_since = GLIM_NEVER,
                                  .sync_due = -GLIM_NEVER,
                                  .feed_count = feeds};
    return assembler;
}

size_t glim_assembler_universes(const glim_assembler *assembler) { return assembler->feed_count; }

/* A network carries much that is meant for others, so it is worth a word only while nothing shows.
 */
static bool should_complain(glim_assembler *assembler, complaint about) {
    const bool first = !assembler->complained[about] && assembler->picture->number == 0;
    assembler->complained[about] = true;
    return first;
}

static void show(glim_assembler *assembler) {
    glim_stream_picture *picture = assembler->picture;
    if (assembler->waiting_since == GLIM_NEVER) {
        return;
    }
    if (assembler->url.pixel_size == 3) {
        memcpy(picture->rgb, assembler->bytes, assembler->size);
    } else {
        for (size_t i = 0; i < picture->led_count; i++) {
            memset(picture->rgb + 3 * i, assembler->bytes[i], 3);
        }
    }
    picture->number++;
    picture->shown_at = picture->now;
    picture->ended_at = GLIM_NEVER;
    assembler->waiting_since = GLIM_NEVER;
}

static bool is_live(const glim_assembler *assembler, const feed *each) {
    return each->live && assembler->picture->now - each->heard_at < SENDER_TIMEOUT;
}

/* DDP and Art-Net count from 1, keep 0 for senders that do not count, and may repeat a number. */
static bool is_stale(glim_protocol_id protocol, int last, int sequence) {
    if (protocol == GLIM_E131) {
        return (uint8_t)(last - sequence) < DMX_STALE_WINDOW;
    }
    const int period = protocol == GLIM_DDP ? 15 : 255;
    const int behind = (last - sequence + period) % period;
    return last != 0 && sequence != 0 && behind > 0 &&
           behind < (protocol == GLIM_DDP ? DDP_STALE_WINDOW : DMX_STALE_WINDOW);
}

/* Returns whether the packet counts, being neither stale nor outranked, and if so notes it. */
static bool admit(glim_assembler *assembler, feed *from, const glim_packet *packet) {
    if (is_live(assembler, from)) {
        const bool refused =
            packet->sender == from->sender
                ? is_stale(assembler->url.protocol->id, from->sequence, packet->sequence)
                : packet->priority < from->priority || packet->kind == GLIM_PACKET_END;
        if (refused) {
            return false;
        }
    }
    *from = (feed){packet->kind != GLIM_PACKET_END, packet->sender, packet->sequence,
                   packet->priority, assembler->picture->now};
    return true;
}

static void store(glim_assembler *assembler, size_t offset, const uint8_t *data, size_t size) {
    if (offset < assembler->size && size > 0) {
        const size_t room = assembler->size - offset;
        memcpy(assembler->bytes + offset, data, size < room ? size : room);
        if (assembler->waiting_since == GLIM_NEVER) {
            assembler->waiting_since = assembler->picture->now;
        }
    }
}

static void take_pushed(glim_assembler *assembler, const glim_packet *packet) {
    if (packet->universe != 0 && packet->universe != assembler->url.universe) {
        if (should_complain(assembler, OTHER_UNIVERSE)) {
            glim_warn(assembler->reporter,
                      "OPC channel %u is being sent; to show it, add ?channel=%u to the URL",
                      packet->universe, packet->universe);
        }
        return;
    }
    if (!admit(assembler, &assembler->feeds[0], packet)) {
        return;
    }
    store(assembler, packet->offset, packet->data, packet->size);
    assembler->synchronised = true;
    if (packet->push) {
        show(assembler);
    } else if (assembler->picture->now - assembler->waiting_since > SENDER_TIMEOUT &&
               should_complain(assembler, NO_PUSH)) {
        glim_warn(assembler->reporter,
                  "DDP pixels arrive, but no push to show them; turn that on in the sender");
    }
}

static void end_universe(glim_assembler *assembler) {
    for (size_t i = 0; i < assembler->feed_count; i++) {
        if (is_live(assembler, &assembler->feeds[i])) {
            return;
        }
    }
    assembler->waiting_since = GLIM_NEVER;
    if (assembler->picture->ended_at == GLIM_NEVER) {
        assembler->picture->ended_at = assembler->picture->now;
    }
}

static void take_universe(glim_assembler *assembler, const glim_packet *packet) {
    const glim_url *url = &assembler->url;
    const double now = assembler->picture->now;
    const size_t index = (size_t)packet->universe - url->universe;
    if (index >= assembler->feed_count) {
        if (should_complain(assembler, OTHER_UNIVERSE)) {
            glim_warn(
                assembler->reporter,
                "%s universe %u is being sent, but the board starts at %u; if it should start "
                "there, add ?universe=%u to the URL",
                url->protocol->title, packet->universe, url->universe, packet->universe);
        }
        return;
    }
    const bool was_live = is_live(assembler, &assembler->feeds[index]);
    if (!admit(assembler, &assembler->feeds[index], packet)) {
        return;
    }
    if (packet->kind == GLIM_PACKET_END) {
        if (was_live) {
            end_universe(assembler);
        }
        return;
    }
    if (packet->sync_address != assembler->sync_address) {
        assembler->sync_address = packet->sync_address;
        assembler->sync_due = packet->sync_address ? now + SENDER_TIMEOUT : -GLIM_NEVER;
    }
    store(assembler, index * url->universe_size, packet->data,
          packet->size < url->universe_size ? packet->size : url->universe_size);
    assembler->synchronised = now < assembler->sync_due;
    if (!assembler->synchronised && index == assembler->feed_count - 1) {
        show(assembler);
    }
}

static void take_sync(glim_assembler *assembler, const glim_packet *packet) {
    const bool is_artnet = assembler->url.protocol->id == GLIM_ARTNET;
    if (is_artnet || (packet->sync_address && packet->sync_address == assembler->sync_address)) {
        assembler->sync_due =
            assembler->picture->now + (is_artnet ? ARTNET_SYNC_TIMEOUT : SENDER_TIMEOUT);
        show(assembler);
    }
}

void glim_assembler_take(glim_assembler *assembler, const uint8_t *bytes, size_t size,
                         uint64_t origin) {
    const glim_url *url = &assembler->url;
    glim_packet packet = url->protocol->parse(bytes, size);
    packet.sender = packet.sender ? packet.sender : origin;
    if (packet.kind == GLIM_PACKET_SYNC) {
        take_sync(assembler, &packet);
    } else if (packet.kind == GLIM_PACKET_DATA || packet.kind == GLIM_PACKET_END) {
        (has_universes(url) ? take_universe : take_pushed)(assembler, &packet);
    } else if (packet.kind == GLIM_PACKET_MALFORMED && should_complain(assembler, MALFORMED)) {
        glim_warn(assembler->reporter,
                  "what arrives on port %u is not %s; check the sender's protocol",
                  glim_address_port(&url->address), url->protocol->title);
    } else if (packet.kind == GLIM_PACKET_FOREIGN && should_complain(assembler, FOREIGN)) {
        glim_warn(assembler->reporter,
                  "the DDP pixels are of another type; set the sender to 8-bit RGB");
    }
}

void glim_assembler_settle(glim_assembler *assembler) {
    if (!assembler->synchronised &&
        assembler->picture->now - assembler->waiting_since >= SETTLE_TIME) {
        show(assembler);
    }
}
