// SPDX-License-Identifier: GPL-2.0-only
/* The LEDs' names: what the LED core cannot make of one, and lists for the log and uevents */

#include <linux/string.h>
#include <linux/string_helpers.h>

#include "stp16dp05.h"

/* What would break a line, or a list with commas. Other bytes stay, for the sake of UTF-8. */
#define STP16_NAME_ESCAPES \
	"\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x14\x15" \
	"\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f,\\"

/* The length of the LED's name before it is cut. Beyond the limit it is not exact. */
static size_t stp16_name_length(struct device *dev, const struct led_init_data *init_data)
{
	struct led_init_data without_label = *init_data;
	char rest[LED_MAX_NAME_SIZE];

	without_label.devicename = "";
	if (led_compose_name(dev, &without_label, rest))
		return LED_MAX_NAME_SIZE;

	return strlen(init_data->devicename) + strlen(rest);
}

/* Older kernels cut a long name without a word, and newer ones refuse it with a bare E2BIG. */
void stp16_name_check(struct device *dev, const struct led_init_data *init_data)
{
	/* The limit on the chain's label leaves room for the name of an LED without a node. */
	if (!init_data->fwnode)
		return;

	if (stp16_name_length(dev, init_data) > STP16_NAME_MAX)
		dev_warn(dev, "%pfwP: the LED's name does not fit in %d bytes; shorten its label or function, or the chain's label\n",
			 init_data->fwnode, STP16_NAME_MAX);
}

/*
 * Whether the LED core has failed with this @error because the name is taken. It tries a
 * suffix then, for which a long name has no room. And it looks for the name as given, so
 * it misses one whose slash sysfs has replaced.
 */
bool stp16_name_is_taken(struct device *dev, const struct led_init_data *init_data, int error)
{
	if (error == -ENOMEM)
		return stp16_name_length(dev, init_data) + strlen("_10") > STP16_NAME_MAX;

	return error == -EEXIST;
}

/* There must be one. */
static const struct stp16_led *stp16_led_on_output(const struct stp16_chain *chain,
						   unsigned int output)
{
	DECLARE_BITMAP(alone, STP16_MAX_OUTPUTS) = { };
	const struct stp16_led *led = chain->leds;

	__set_bit(output, alone);
	while (!stp16_led_uses(led, alone))
		led++;

	return led;
}

/*
 * Lists the LEDs on @outputs in @buf, by output and with commas between them. If they do not
 * all fit, "..." stands for the rest.
 */
void stp16_names_list(const struct stp16_chain *chain, const unsigned long *outputs, char *buf,
		      size_t size)
{
	size_t len = 0, room = size - sizeof(",...");
	DECLARE_BITMAP(left, STP16_MAX_OUTPUTS);
	unsigned int output;

	bitmap_copy(left, outputs, chain->chips.outputs);
	for_each_set_bit(output, left, chain->chips.outputs) {
		const struct stp16_led *led = stp16_led_on_output(chain, output);
		const char *name = dev_name(led->mc.led_cdev.dev);
		size_t name_len;

		if (len)
			buf[len++] = ',';

		name_len = string_escape_str(name, buf + len, size - len, ESCAPE_HEX,
					     STP16_NAME_ESCAPES);
		if (len + name_len > room) {
			strscpy(buf + len, "...", size - len);
			return;
		}
		len += name_len;

		/* A multicolor LED is named once. */
		stp16_led_assign(led, left, false);
	}

	buf[len] = '\0';
}
