# SPDX-License-Identifier: GPL-2.0-only

# Out of tree there is no Kconfig, so the options come from make's command line.
ifdef KBUILD_EXTMOD
export CONFIG_LEDS_STP16DP05 := m
export CONFIG_LEDS_STP16DP05_SLICE ?= y
ifeq ($(CONFIG_LEDS_STP16DP05_SLICE),y)
subdir-ccflags-y += -DCONFIG_LEDS_STP16DP05_SLICE=1
endif

stp16-version := $(shell sed -n 's/^PACKAGE_VERSION=//p' $(src)/dkms.conf)
subdir-ccflags-y += -DSTP16_VERSION='$(stp16-version)'
endif

obj-$(CONFIG_LEDS_STP16DP05) += drivers/leds/stp16dp05/
obj-$(CONFIG_LEDS_STP16DP05_SIM) += kunit/
