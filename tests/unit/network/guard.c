#include "backends/network/guard.h"

#include <unistd.h>

#include "tests/support/test.h"

SUITE(guard);

Test(guard, a_server_on_loopback_goes_only_by_loopback_names) {
    cr_assert(glim_host_is_ours("[::1]:8457", true) && glim_host_is_ours("LOCALHOST", true));
    cr_assert_not(glim_host_is_ours("192.0.2.7:8457", true) || glim_host_is_ours("0.0.0.0", true));
}

Test(guard, a_server_on_the_network_goes_by_numbers_and_its_own_name_alone) {
    char name[256] = "";
    gethostname(name, sizeof name - 1);
    cr_assert(glim_host_is_ours("192.0.2.7:8457", false));
    cr_assert(glim_host_is_ours(name, false) &&
              glim_host_is_ours(text_of("%s.local:80", name), false));
    cr_assert_not(glim_host_is_ours(text_of("%s.example", name), false));
    cr_assert_not(glim_host_is_ours(text_of("%s.local.example", name), false));
    cr_assert_not(glim_host_is_ours("192.0.2.7.example", false) || glim_host_is_ours(NULL, false));
}
