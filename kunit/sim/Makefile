# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_STP16DP05_SIM) += stp16-sim.o

stp16-sim-y := board.o control.o failure.o light.o model.o trace.o wave.o
stp16-sim-$(CONFIG_UML) += uml/eye.o uml/gpio.o uml/main.o uml/pwm.o uml/spi.o uml/supply.o \
			  uml/wait.o
stp16-sim-$(CONFIG_ARM64) += pi/dma.o pi/registers.o pi/spi.o

ifdef CONFIG_OF_OVERLAY
obj-$(CONFIG_LEDS_STP16DP05_SIM) += stp16-overlay.o
stp16-overlay-y := overlay.o
endif

ifdef CONFIG_LEDS_TRIGGERS
obj-$(CONFIG_LEDS_STP16DP05_SIM) += stp16-trigger.o
stp16-trigger-y := trigger.o
endif

# The model is what the driver is measured with, and KASAN would treble its time.
KASAN_SANITIZE_light.o := n
KASAN_SANITIZE_model.o := n
KCSAN_SANITIZE := n

sim-lacks = $(if $(shell grep -L '$(2)' $(srctree)/include/linux/$(1)),-DSIM_NO_$(3))

sim-compat := \
	$(call sim-lacks,gpio/driver.h,int.*\*set..struct gpio_chip,GPIO_SET_ERRORS) \
	$(call sim-lacks,of.h,target_base,OVERLAY_BASE) \
	$(call sim-lacks,pwm.h,pwmchip_alloc,PWMCHIP_ALLOC)

ccflags-y += $(sim-compat)
