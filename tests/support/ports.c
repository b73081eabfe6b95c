#include "tests/support/ports.h"

#include <netinet/in.h>
#include <unistd.h>

#include "tests/support/test.h"

static struct sockaddr_in loopback(unsigned port) {
    return (struct sockaddr_in){AF_INET, htons((uint16_t)port), {htonl(INADDR_LOOPBACK)}};
}

unsigned free_port(int type) {
    struct sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    const int probe = socket(AF_INET, type, 0);
    cr_assert(bind(probe, (struct sockaddr *)&address, size) == 0);
    cr_assert(getsockname(probe, (struct sockaddr *)&address, &size) == 0);
    close(probe);
    return ntohs(address.sin_port);
}

int connect_to(unsigned port, int type) {
    const struct sockaddr_in address = loopback(port);
    const int connection = socket(AF_INET, type | SOCK_CLOEXEC, 0);
    cr_assert(connect(connection, (const struct sockaddr *)&address, sizeof address) == 0);
    return connection;
}
