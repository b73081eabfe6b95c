/* The built-in palettes. Greys look white on an LED, so the colours are kept saturated. */
#include "engine/core/effect.h"
#include "glim/effects.h"

#define DEFINE(name, ...)                                                                          \
    static const glim_color name##_colors[] = {__VA_ARGS__};                                       \
    const glim_palette glim_palette_##name = {name##_colors, GLIM_COUNT(name##_colors)}

/* Loops, which end as they begin. */
DEFINE(rainbow, GLIM_RGB(0xff0000), GLIM_RGB(0xffff00), GLIM_RGB(0x00ff00), GLIM_RGB(0x00ffff),
       GLIM_RGB(0x0000ff), GLIM_RGB(0xff00ff), GLIM_RGB(0xff0000));
DEFINE(pastel, GLIM_RGB(0xff9aa8), GLIM_RGB(0xffd08a), GLIM_RGB(0xb8f59a), GLIM_RGB(0x8ae8f0),
       GLIM_RGB(0xa8a8ff), GLIM_RGB(0xf0a0f0), GLIM_RGB(0xff9aa8));
DEFINE(neon, GLIM_RGB(0xff0080), GLIM_RGB(0x9000ff), GLIM_RGB(0x0060ff), GLIM_RGB(0x00ffd0),
       GLIM_RGB(0xa0ff00), GLIM_RGB(0xff9000), GLIM_RGB(0xff0080));
DEFINE(candy, GLIM_RGB(0xff3080), GLIM_RGB(0xff90c8), GLIM_RGB(0xfff0d0), GLIM_RGB(0x50e8ff),
       GLIM_RGB(0x9060ff), GLIM_RGB(0xff3080));
DEFINE(peacock, GLIM_RGB(0x1018c0), GLIM_RGB(0x0090ff), GLIM_RGB(0x00e0a0), GLIM_RGB(0xd0d020),
       GLIM_RGB(0x00a080), GLIM_RGB(0x7010d0), GLIM_RGB(0x1018c0));
DEFINE(tropical, GLIM_RGB(0xff2060), GLIM_RGB(0xff8000), GLIM_RGB(0xffe000), GLIM_RGB(0x20e060),
       GLIM_RGB(0x00c0e0), GLIM_RGB(0xc030c0), GLIM_RGB(0xff2060));
DEFINE(synthwave, GLIM_RGB(0x3000a0), GLIM_RGB(0xb000ff), GLIM_RGB(0xff0090), GLIM_RGB(0xff7030),
       GLIM_RGB(0xff0090), GLIM_RGB(0x5020ff), GLIM_RGB(0x00d0ff), GLIM_RGB(0x3000a0));
DEFINE(festive, GLIM_RGB(0xff0010), GLIM_RGB(0xff0010), GLIM_RGB(0xffb040), GLIM_RGB(0x00d030),
       GLIM_RGB(0x00d030), GLIM_RGB(0xffe0b0), GLIM_RGB(0xff0010));

/* Ramps, most of them from dark to bright. */
DEFINE(fire, GLIM_RGB(0x300000), GLIM_RGB(0xa00c00), GLIM_RGB(0xf03800), GLIM_RGB(0xff7800),
       GLIM_RGB(0xffb410), GLIM_RGB(0xffe060), GLIM_RGB(0xfff8d0));
DEFINE(ember, GLIM_RGB(0x100000), GLIM_RGB(0x580400), GLIM_RGB(0xa81400), GLIM_RGB(0xe84000),
       GLIM_RGB(0xff8820));
DEFINE(lava, GLIM_RGB(0x180010), GLIM_RGB(0x700020), GLIM_RGB(0xd81008), GLIM_RGB(0xff6000),
       GLIM_RGB(0xffc020));
DEFINE(amber, GLIM_RGB(0x301000), GLIM_RGB(0x904000), GLIM_RGB(0xe08800), GLIM_RGB(0xffc030),
       GLIM_RGB(0xfff0b0));
DEFINE(sunset, GLIM_RGB(0x200860), GLIM_RGB(0x7010a0), GLIM_RGB(0xe01880), GLIM_RGB(0xff4830),
       GLIM_RGB(0xff9010), GLIM_RGB(0xffd850));
DEFINE(dawn, GLIM_RGB(0x102070), GLIM_RGB(0x6050c0), GLIM_RGB(0xe070b0), GLIM_RGB(0xffa080),
       GLIM_RGB(0xffe8a0));
DEFINE(desert, GLIM_RGB(0x501808), GLIM_RGB(0xb04818), GLIM_RGB(0xe89040), GLIM_RGB(0xf8d090),
       GLIM_RGB(0x50c0d0));
DEFINE(autumn, GLIM_RGB(0x480810), GLIM_RGB(0xb01808), GLIM_RGB(0xf05800), GLIM_RGB(0xffa800),
       GLIM_RGB(0x90a010));
DEFINE(rose, GLIM_RGB(0x380018), GLIM_RGB(0xa00040), GLIM_RGB(0xff2070), GLIM_RGB(0xff80a8),
       GLIM_RGB(0xffe0e0));
DEFINE(berry, GLIM_RGB(0x180040), GLIM_RGB(0x5800a0), GLIM_RGB(0xb000a0), GLIM_RGB(0xff1060),
       GLIM_RGB(0xff8090));
DEFINE(galaxy, GLIM_RGB(0x040018), GLIM_RGB(0x200870), GLIM_RGB(0x6810c0), GLIM_RGB(0xe030b0),
       GLIM_RGB(0xffa0c0), GLIM_RGB(0xfff8f0));
DEFINE(twilight, GLIM_RGB(0x040830), GLIM_RGB(0x102090), GLIM_RGB(0x5030d0), GLIM_RGB(0xb050d0),
       GLIM_RGB(0xff9080));
DEFINE(ultraviolet, GLIM_RGB(0x080030), GLIM_RGB(0x2800b0), GLIM_RGB(0x6000ff), GLIM_RGB(0xb040ff),
       GLIM_RGB(0xf0c0ff));
DEFINE(vapor, GLIM_RGB(0x5020d0), GLIM_RGB(0xc050ff), GLIM_RGB(0xff70c0), GLIM_RGB(0x70c0ff),
       GLIM_RGB(0x50ffe0));
DEFINE(ocean, GLIM_RGB(0x000830), GLIM_RGB(0x002890), GLIM_RGB(0x0068e0), GLIM_RGB(0x00b8e8),
       GLIM_RGB(0x60f0e0), GLIM_RGB(0xe0fff8));
DEFINE(lagoon, GLIM_RGB(0x002038), GLIM_RGB(0x006078), GLIM_RGB(0x00b8a0), GLIM_RGB(0x50f0b0),
       GLIM_RGB(0xf0f8b0));
DEFINE(ice, GLIM_RGB(0x081050), GLIM_RGB(0x2050d0), GLIM_RGB(0x50a8ff), GLIM_RGB(0xb0e8ff),
       GLIM_RGB(0xffffff));
DEFINE(aurora, GLIM_RGB(0x10ff70), GLIM_RGB(0x00e8a0), GLIM_RGB(0x00a8d0), GLIM_RGB(0x5050f0),
       GLIM_RGB(0xb020e0), GLIM_RGB(0xf02090));
DEFINE(forest, GLIM_RGB(0x001808), GLIM_RGB(0x005018), GLIM_RGB(0x189020), GLIM_RGB(0x78c818),
       GLIM_RGB(0xe8e860));
DEFINE(spring, GLIM_RGB(0x109040), GLIM_RGB(0x80e030), GLIM_RGB(0xf8f060), GLIM_RGB(0xffb0b0),
       GLIM_RGB(0xff60b0));
DEFINE(toxic, GLIM_RGB(0x200038), GLIM_RGB(0x6000a0), GLIM_RGB(0x109020), GLIM_RGB(0x70f000),
       GLIM_RGB(0xf0ff40));
DEFINE(phosphor, GLIM_RGB(0x003008), GLIM_RGB(0x008818), GLIM_RGB(0x00d830), GLIM_RGB(0x20ff50),
       GLIM_RGB(0xd0ffd8));
DEFINE(thermal, GLIM_RGB(0x0010c0), GLIM_RGB(0x00a0ff), GLIM_RGB(0x00f060), GLIM_RGB(0xf0f000),
       GLIM_RGB(0xff7000), GLIM_RGB(0xff0000));
DEFINE(traffic, GLIM_RGB(0x00e020), GLIM_RGB(0x20e810), GLIM_RGB(0x90f000), GLIM_RGB(0xffd000),
       GLIM_RGB(0xff7000), GLIM_RGB(0xff0000));
DEFINE(mono, GLIM_RGB(0x000000), GLIM_RGB(0xffffff));
