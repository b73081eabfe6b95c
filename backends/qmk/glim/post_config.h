/* QMK puts this in front of every file. It stops code that would write registers behind the wire's
 * back: the wire would lose track of the page, and its refresh would undo the write. */
#ifndef GLIM_QMK_POST_CONFIG_H
#define GLIM_QMK_POST_CONFIG_H

#define GLIM_QMK_JOIN_(a, b, c) a##b##c
#define GLIM_QMK_JOIN(a, b, c) GLIM_QMK_JOIN_(a, b, c)

/* QMK's names for this keyboard's chip, such as is31fl3733_flush and IS31FL3733_LED_COUNT. */
#define GLIM_QMK_NAME(name) GLIM_QMK_JOIN(is31fl, GLIM_QMK_CHIP, _##name)
#define GLIM_QMK_SETTING(name) GLIM_QMK_JOIN(IS31FL, GLIM_QMK_CHIP, _##name)

#if !defined(__ASSEMBLER__) && !defined(__cplusplus)
#define GLIM_QMK_REFUSED                                                                           \
    __attribute__((error("glim keeps the chip's registers itself. Use the driver's settings in "   \
                         "config.h, or remove the module")))
GLIM_QMK_REFUSED void GLIM_QMK_NAME(write_register)(unsigned char, unsigned char, unsigned char);
GLIM_QMK_REFUSED void GLIM_QMK_NAME(select_page)(unsigned char, unsigned char);
#endif

#endif
