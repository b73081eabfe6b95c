/* Ports on loopback, for tests that start a listener. */
#ifndef GLIM_TESTS_PORTS_H
#define GLIM_TESTS_PORTS_H

/* Returns a port that is free just now, for SOCK_DGRAM or SOCK_STREAM. */
unsigned free_port(int type);

/* Returns a socket that is connected to a port of 127.0.0.1. */
int connect_to(unsigned port, int type);

#endif
