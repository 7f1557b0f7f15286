# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_STP16DP05) += leds-stp16dp05.o

leds-stp16dp05-y := core.o current.o detect.o leds.o levels.o nodes.o pins.o \
		    scan.o sysfs.o wire.o
leds-stp16dp05-$(CONFIG_LEDS_STP16DP05_SLICE) += slice.o

# For compat.h. Stable and vendor kernels back-port these, so ask the headers.
stp16-lacks = $(if $(shell grep -L '$(2)' $(srctree)/include/linux/$(1)),-DSTP16_NO_$(3))

stp16-compat := \
	$(if $(wildcard $(srctree)/include/linux/hex.h),,-DSTP16_NO_HEX_H) \
	$(call stp16-lacks,gpio/consumer.h,int gpiod_set_value_cansleep,GPIOD_SET_ERRORS) \
	$(call stp16-lacks,leds.h,led_init_default_state_get,LED_DEFAULT_STATE_GET) \
	$(call stp16-lacks,pwm.h,pwm_apply_might_sleep,PWM_APPLY_MIGHT_SLEEP) \
	$(call stp16-lacks,spi/spi.h,spi_get_device_match_data,SPI_MATCH_DATA)

ccflags-y += $(stp16-compat)
