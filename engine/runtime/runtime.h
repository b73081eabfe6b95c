/* Short versions of the routines that the compiler calls for what a Cortex-M cannot do itself.
 *
 * They take numbers as their bits, and give the results of IEEE 754, rounded to the nearest. Each
 * is weak, so that firmware which needs a part of libgcc that has the same routine still links. */
#ifndef GLIM_RUNTIME_RUNTIME_H
#define GLIM_RUNTIME_RUNTIME_H

#include "glim/features.h"

/* Gives a function its name in Arm's run-time ABI. */
#define GLIM_ABI(name) __asm__("__aeabi_" #name) __attribute__((weak))

#define GLIM_FLOAT_SIGN 0x80000000U
#define GLIM_FLOAT_INFINITY 0x7f800000U
#define GLIM_FLOAT_NAN 0x7fc00000U
#define GLIM_FLOAT_TOP_EXPONENT 255

GLIM_FOLDED int glim_float_exponent(uint32_t a) { return (int)(a << 1 >> 24); }

/* Of a normal number, with the leading 1 at bit 31. */
GLIM_FOLDED uint32_t glim_float_digits(uint32_t a) { return a << 8 | GLIM_FLOAT_SIGN; }

/* The float that is nearest to digits * 2 ^ (exponent - 127 - 30), for digits below 2 ^ 31. Their
 * lowest bit stands for all that has been cut off. `sign` is 0 or GLIM_FLOAT_SIGN. */
uint32_t glim_float_rounded(uint32_t digits, int exponent, uint32_t sign);

/* floats.c */
uint32_t glim_float_add(uint32_t a, uint32_t b) GLIM_ABI(fadd);
uint32_t glim_float_subtract(uint32_t a, uint32_t b) GLIM_ABI(fsub);
uint32_t glim_float_multiply(uint32_t a, uint32_t b) GLIM_ABI(fmul);
uint32_t glim_float_divide(uint32_t a, uint32_t b) GLIM_ABI(fdiv);
int glim_float_equal(uint32_t a, uint32_t b) GLIM_ABI(fcmpeq);
int glim_float_less(uint32_t a, uint32_t b) GLIM_ABI(fcmplt);
int glim_float_at_most(uint32_t a, uint32_t b) GLIM_ABI(fcmple);
int glim_float_greater(uint32_t a, uint32_t b) GLIM_ABI(fcmpgt);
int glim_float_at_least(uint32_t a, uint32_t b) GLIM_ABI(fcmpge);
uint32_t glim_float_of_int(int32_t whole) GLIM_ABI(i2f);
uint32_t glim_float_of_unsigned(uint32_t whole) GLIM_ABI(ui2f);
int32_t glim_float_to_int(uint32_t a) GLIM_ABI(f2iz);
uint32_t glim_float_to_unsigned(uint32_t a) GLIM_ABI(f2uiz);

/* doubles.c */
uint64_t glim_double_add(uint64_t a, uint64_t b) GLIM_ABI(dadd);
uint64_t glim_double_subtract(uint64_t a, uint64_t b) GLIM_ABI(dsub);
uint64_t glim_double_multiply(uint64_t a, uint64_t b) GLIM_ABI(dmul);
uint64_t glim_double_divide(uint64_t a, uint64_t b) GLIM_ABI(ddiv);
uint64_t glim_double_of_int(int32_t whole) GLIM_ABI(i2d);
uint64_t glim_double_of_unsigned(uint32_t whole) GLIM_ABI(ui2d);
uint64_t glim_double_of_float(uint32_t a) GLIM_ABI(f2d);
uint32_t glim_double_to_unsigned(uint64_t a) GLIM_ABI(d2uiz);
uint32_t glim_double_to_float(uint64_t a) GLIM_ABI(d2f);

/* integers.c: the quotient, and in the upper half of the second the remainder. */
uint32_t glim_unsigned_divide(uint32_t a, uint32_t b) GLIM_ABI(uidiv);
uint64_t glim_unsigned_divide_fully(uint32_t a, uint32_t b) GLIM_ABI(uidivmod);

#endif
