# Takes the place of QMK's chip driver, and adds the engine if the keymap has an exported show.
# These rules come after the keyboard's, the keymap's and the userspace's, so they see the last word.

GLIM_TOP := $(patsubst %/backends/qmk/glim,%,$(MODULE_PATH_GLIM))
ifeq ($(wildcard $(GLIM_TOP)/backends/wire/wire.c),)
    $(error glim: the module needs the rest of glim. Put the whole repository at modules/glim, and name the module "glim/backends/qmk/glim")
endif
ifneq ($(strip $(RGB_MATRIX_ENABLE)),yes)
    $(error glim: this build has no RGB Matrix, and the module replaces that feature's driver)
endif

GLIM_CHIPS := is31fl3733 is31fl3736 is31fl3741
ifeq ($(strip $(RGB_MATRIX_DRIVER)),custom)
    # Such a keyboard lists the chip's driver itself, and wraps it.
    GLIM_CHIP := $(filter $(GLIM_CHIPS),$(sort $(basename $(notdir $(SRC)))))
    GLIM_OTHER_SRC := $(filter-out $(foreach chip,$(GLIM_CHIP),%$(chip).c),$(SRC))
    # Not with :=, as QMK adds names to SRC before it defines them.
    SRC = $(GLIM_OTHER_SRC)
else
    GLIM_CHIP := $(filter $(GLIM_CHIPS),$(RGB_MATRIX_DRIVER))
    OPT_DEFS += -D$(GLIM_CHIP:is31fl%=RGB_MATRIX_IS31FL%)
endif
ifneq ($(words $(GLIM_CHIP)),1)
    $(error glim: the module replaces one of $(GLIM_CHIPS), but this keyboard's RGB Matrix driver is $(RGB_MATRIX_DRIVER))
endif

RGB_MATRIX_DRIVER := custom
I2C_DRIVER_REQUIRED = yes
COMMON_VPATH += $(DRIVER_PATH)/led/issi
EXTRAINCDIRS += $(GLIM_TOP) $(GLIM_TOP)/engine/include
OPT_DEFS += -DGLIM_QMK_CHIP=$(GLIM_CHIP:is31fl%=%)
GLIM_FOLDERS := backends/wire backends/chips

GLIM_SHOW ?= $(wildcard $(KEYMAP_PATH)/glim_show.c)
ifeq ($(strip $(GLIM_SHOW)),)
    OPT_DEFS += -DGLIM_MINIMAL
    GLIM_CFLAGS := $(if $(filter avr,$(PLATFORM_KEY)),-mstrict-X) # Shorter code.
else ifeq ($(wildcard $(GLIM_SHOW)),)
    $(error glim: GLIM_SHOW names $(GLIM_SHOW), which does not exist)
else ifeq ($(PLATFORM_KEY),avr)
    $(error glim: a show needs an ARM processor. Remove $(GLIM_SHOW) to use the module as the driver alone)
else
    OPT_DEFS += -DGLIM_NO_HELP -DGLIM_QMK_SHOW=\"$(abspath $(GLIM_SHOW))\"
    GLIM_FOLDERS += engine/core engine/output engine/shader engine/embed effects
    SRC += $(MODULE_PATH_GLIM)/glim_player.c $(MODULE_PATH_GLIM)/glim_exported.c
    # The usual 2 KB would leave little for nested layers.
    USE_PROCESS_STACKSIZE ?= 0x1000
    # QMK makes every constant a float, and the show's clock needs doubles. Link-time optimisation,
    # of glim's files alone, drops what the show does not use.
    GLIM_CFLAGS := -flto -fno-single-precision-constant -fno-math-errno -fno-trapping-math -ffp-contract=off
    LDFLAGS += -flto-partition=one
endif

SRC += $(wildcard $(GLIM_FOLDERS:%=$(GLIM_TOP)/%/*.c))
$(INTERMEDIATE_OUTPUT)/$(GLIM_TOP)/%.o: FILE_SPECIFIC_CFLAGS += $(GLIM_CFLAGS)
