# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_STP16DP05) += leds-stp16dp05.o

leds-stp16dp05-y := config.o core.o frame.o lamp.o leds.o names.o nodes.o parts.o sysfs.o \
		    text.o unmet.o
leds-stp16dp05-$(CONFIG_LEDS_TRIGGERS) += flash.o trigger.o
leds-stp16dp05-$(CONFIG_OF_DYNAMIC) += overlay.o
leds-stp16dp05-y += diag/debugfs.o diag/decode.o diag/detect.o diag/report.o diag/scan.o \
		    diag/test.o diag/verdicts.o diag/watch.o
leds-stp16dp05-y += light/levels.o light/light.o light/log.o light/show.o
leds-stp16dp05-y += chip/bus.o chip/chips.o chip/keys.o chip/pass.o chip/pins.o chip/power.o \
		    chip/pwm.o chip/wire.o

ifeq ($(CONFIG_LEDS_STP16DP05_SLICE),y)
leds-stp16dp05-y += slice/account.o slice/advice.o slice/budget.o slice/choice.o slice/hooks.o \
		    slice/pace.o slice/slice.o slice/steady.o slice/thread.o
else
leds-stp16dp05-y += light/work.o
endif

ifdef KBUILD_EXTMOD
leds-stp16dp05-y += version.o
endif

# For compat.h. Stable and vendor kernels back-port these, so ask the headers.
stp16-lacks = $(if $(shell grep -L '$(2)' $(srctree)/include/linux/$(1)),-DSTP16_NO_$(3))

stp16-no-cleanup := -DSTP16_NO_CLEANUP_H -Wno-declaration-after-statement

stp16-compat := \
	$(if $(wildcard $(srctree)/include/linux/hex.h),,-DSTP16_NO_HEX_H) \
	$(if $(wildcard $(srctree)/include/linux/cleanup.h),,$(stp16-no-cleanup)) \
	$(call stp16-lacks,gpio/consumer.h,int gpiod_set_value_cansleep,GPIOD_SET_ERRORS) \
	$(call stp16-lacks,mutex.h,devm_mutex_init,DEVM_MUTEX_INIT) \
	$(call stp16-lacks,pwm.h,pwm_apply_might_sleep,PWM_APPLY_MIGHT_SLEEP) \
	$(call stp16-lacks,timer.h,timer_delete_sync,TIMER_DELETE_SYNC) \
	$(call stp16-lacks,workqueue.h,system_bh_wq,BH_WORKQUEUE) \
	$(call stp16-lacks,workqueue.h,system_dfl_wq,DFL_WORKQUEUE)

ccflags-y += $(stp16-compat)
