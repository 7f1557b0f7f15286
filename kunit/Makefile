# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_LEDS_STP16DP05_SIM) += sim/
obj-$(CONFIG_LEDS_STP16DP05_KUNIT_TEST) += stp16-rig.o
obj-$(CONFIG_LEDS_STP16DP05_KUNIT_TEST) += current-test.o detect-test.o failure-test.o levels-test.o
obj-$(CONFIG_LEDS_STP16DP05_KUNIT_TEST) += model-test.o pwm-test.o race-test.o random-test.o
obj-$(CONFIG_LEDS_STP16DP05_KUNIT_TEST) += burst-test.o contract-test.o motion-test.o verdict-test.o
obj-$(CONFIG_LEDS_STP16DP05_KUNIT_TEST) += decode-test.o mistake-test.o safe-test.o traffic-test.o
obj-$(CONFIG_LEDS_STP16DP05_KUNIT_TEST) += colors-test.o loose-test.o

# A test must not drop the result of a write.
ccflags-y += -Werror=unused-result

stp16-rig-y := rig.o
