// SPDX-License-Identifier: GPL-2.0-only
/* The LEDs' names, where people read them: in the log and in uevents */

#include <linux/string.h>
#include <linux/string_helpers.h>
#include <uapi/linux/uleds.h>

#include "stp16dp05.h"

/* What would break a line, or a list with commas. Other bytes stay, for the sake of UTF-8. */
#define STP16_NAME_ESCAPES \
	"\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x14\x15" \
	"\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f,\\"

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
	unsigned int output, i;

	bitmap_copy(left, outputs, chain->chips.outputs);
	for_each_set_bit(output, left, chain->chips.outputs) {
		const struct stp16_led *led = stp16_led_on_output(chain, output);
		const char *name = dev_name(led->mc.led_cdev.dev);

		if (len)
			buf[len++] = ',';

		if (len + string_escape_str(name, NULL, 0, ESCAPE_HEX, STP16_NAME_ESCAPES) > room) {
			strscpy(buf + len, "...", size - len);
			return;
		}
		len += string_escape_str(name, buf + len, size - len, ESCAPE_HEX,
					 STP16_NAME_ESCAPES);

		/* A multicolor LED is named once. */
		for (i = 0; i < led->mc.num_colors; i++)
			__clear_bit(stp16_led_output(led, i), left);
	}

	buf[len] = '\0';
}
