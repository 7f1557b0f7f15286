// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sends the keys that take the chips into error detection mode and out of it.
 * The chips watch OE and LE on every rising edge of CLK for them:
 *
 *          enter        resume
 *   CLK    | | | | |    | | | | |
 *   OE     H L H H H    H L H H H
 *   LE     L L L H L    L L L L L
 *
 * A key lights whatever is latched. Two equal keys in a row are undefined.
 */

#include "chip.h"

#define STP16_KEY_OE_EDGE	1
#define STP16_KEY_LE_EDGE	3

static int stp16_keys_send_edge(struct stp16_chips *chips)
{
	unsigned int edge = chips->next_key_edge;
	int ret = 0;

	/* Between keys OE is high and LE low. Both keys move OE, but only the first moves LE. */
	if (edge % STP16_KEY_EDGES == STP16_KEY_OE_EDGE)
		ret = stp16_pins_set_enable(chips, true);
	else if (edge % STP16_KEY_EDGES == STP16_KEY_OE_EDGE + 1)
		ret = stp16_pins_set_enable(chips, false);
	else if (edge == STP16_KEY_LE_EDGE)
		ret = stp16_pin_set(&chips->latch, true);
	else if (edge == STP16_KEY_LE_EDGE + 1)
		ret = stp16_pin_set(&chips->latch, false);
	if (ret)
		return ret;

	ret = stp16_wire_clock(chips, 1);
	if (ret)
		return ret;

	chips->next_key_edge = (edge + 1) % (2 * STP16_KEY_EDGES);

	return 0;
}

static bool stp16_keys_between_keys(const struct stp16_chips *chips)
{
	return chips->next_key_edge % STP16_KEY_EDGES == 0;
}

/* Sends the next @count keys. Enter and resume must alternate, so the caller cannot choose. */
int stp16_keys_send(struct stp16_chips *chips, unsigned int count)
{
	int ret;

	ret = stp16_pins_borrow(chips);
	while (!ret && count) {
		ret = stp16_keys_send_edge(chips);
		if (stp16_keys_between_keys(chips))
			count--;
	}

	return stp16_pins_give_back(chips, ret);
}

/* Sends keys up to the end of the next resume key. It latches zeros before each that it begins. */
static int stp16_keys_send_through_resume(struct stp16_chips *chips)
{
	int ret;

	do {
		if (stp16_keys_between_keys(chips)) {
			ret = stp16_wire_latch_zeros(chips, 0);
			if (ret)
				return ret;
		}

		ret = stp16_keys_send(chips, 1);
	} while (!ret && chips->next_key_edge);

	return ret;
}

/*
 * Ends in normal mode with zeros latched. Nothing tells us the chips' mode, and
 * a lone resume key is undefined. So finish the pair that a failure cut short,
 * if any, and send a whole one: the failed call may or may not have made its edge.
 */
int stp16_keys_recover(struct stp16_chips *chips)
{
	int ret = 0;

	if (chips->next_key_edge)
		ret = stp16_keys_send_through_resume(chips);
	if (!ret)
		ret = stp16_keys_send_through_resume(chips);
	chips->needs_keys = ret != 0;

	return ret;
}
