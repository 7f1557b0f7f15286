/* SPDX-License-Identifier: GPL-2.0-only */
/* Today's kernel API on kernels back to 6.1. The Makefile sets STP16_NO_*. */

#ifndef STP16DP05_COMPAT_H
#define STP16DP05_COMPAT_H

#include <linux/gpio/consumer.h>
#include <linux/leds.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#ifndef STP16_NO_HEX_H
#include <linux/hex.h>
#endif

#ifdef STP16_NO_GPIOD_SET_ERRORS
#define gpiod_set_value_cansleep(desc, value) (gpiod_set_value_cansleep(desc, value), 0)
#endif

#ifdef STP16_NO_LED_DEFAULT_STATE_GET
static inline enum led_default_state led_init_default_state_get(struct fwnode_handle *node)
{
	const char *state = "off";

	fwnode_property_read_string(node, "default-state", &state);

	return strcmp(state, "on") ? LEDS_DEFSTATE_OFF : LEDS_DEFSTATE_ON;
}
#endif

#ifdef STP16_NO_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifdef STP16_NO_SPI_MATCH_DATA
static inline const void *spi_get_device_match_data(const struct spi_device *spi)
{
	return device_get_match_data(&spi->dev);
}
#endif

#endif
