// SPDX-License-Identifier: GPL-2.0-only
/*
 * Open and short detection that trusts no single pass
 *
 * Where the result starts in the stream from SDO depends on the chip, on which
 * the datasheet contradicts itself, and on when the host samples. So outputs
 * are tested in two passes, one with a marker of 0 and one with 1, and each
 * pair of samples says what it is:
 *
 *   1, 1  a good output        0, 1  the marker: the result ends here
 *   0, 0  a faulty output      1, 0  the fill: the chip loaded no result
 */

#include <linux/bitmap.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/spi/spi.h>

#include "stp16dp05.h"

#define STP16_TRIES		3
#define STP16_SAMPLES		(1 + STP16_MAX_OUTPUTS + BITS_PER_BYTE)

/* The result ends 0 to 2 samples after the chain's length. */
#define STP16_MAX_LAG		2

/* The window's clocks push up to four bits of fill out of a chip that is deaf. */
#define STP16_WINDOW_SHIFTS	4

/* Suspects are lit one by one, or a chip's worth at a time on the longest chain. */
#define STP16_MAX_GROUPS	STP16_MAX_CHIPS

struct stp16_reading {
	DECLARE_BITMAP(good, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(bad, STP16_MAX_OUTPUTS);
	bool deaf_chip;
};

enum stp16_status stp16_detect_support(const struct stp16_wire *wire)
{
	if (wire->spi->mode & SPI_NO_RX)
		return STP16_UNSUPPORTED_NO_READBACK;
	if (!wire->pins.pwm && !wire->pins.enable)
		return STP16_UNSUPPORTED_NO_ENABLE;
	if (!wire->pins.borrows_sck && !spi_is_bpw_supported(wire->spi, 1))
		return STP16_UNSUPPORTED_NO_SINGLE_CLOCK;

	return STP16_UNTESTED;
}

/* Finds the marker, which must be where it was the last time. */
static bool stp16_detect_align(struct stp16_detect *detect, const unsigned long *zero,
			       const unsigned long *one)
{
	unsigned int outputs = detect->wire->outputs;
	unsigned int end = outputs + BITS_PER_BYTE;

	while (end && !test_bit(end - 1, zero) && test_bit(end - 1, one))
		end--;

	if (end < outputs || end > outputs + STP16_MAX_LAG)
		return false;

	if (!detect->result_end)
		detect->result_end = end;

	return detect->result_end == end;
}

static void stp16_detect_decode_chip(const struct stp16_detect *detect, unsigned int first,
				     const unsigned long *pattern, const unsigned long *zero,
				     const unsigned long *one, struct stp16_reading *reading)
{
	unsigned int end = first + detect->chip_outputs;
	unsigned int last_sample = detect->result_end - 1;
	unsigned int i, fill = 0;

	/* What an output reads while it is off is not documented. */
	if (find_next_bit(pattern, end, first) == end)
		return;

	for (i = first; i < end; i++)
		fill += test_bit(last_sample - i, zero) && !test_bit(last_sample - i, one);

	if (fill >= detect->chip_outputs - STP16_WINDOW_SHIFTS) {
		reading->deaf_chip = true;
		return;
	}

	for_each_set_bit_from(first, pattern, end) {
		bool good = test_bit(last_sample - first, zero);

		if (good == test_bit(last_sample - first, one))
			__set_bit(first, good ? reading->good : reading->bad);
	}
}

/* Outputs on which the passes disagree end up neither good nor bad. */
static enum stp16_status stp16_detect_read(struct stp16_detect *detect,
					   const unsigned long *pattern,
					   struct stp16_reading *reading)
{
	DECLARE_BITMAP(zero, STP16_SAMPLES) = { };
	DECLARE_BITMAP(one, STP16_SAMPLES) = { };
	struct stp16_wire *wire = detect->wire;
	unsigned int first;

	detect->bus_error = stp16_wire_test(wire, pattern, zero, one);
	if (detect->bus_error)
		return STP16_ERROR_BUS;

	if (!stp16_detect_align(detect, zero, one))
		return STP16_ERROR_UNSTABLE;

	memset(reading, 0, sizeof(*reading));
	for (first = 0; first < wire->outputs; first += detect->chip_outputs)
		stp16_detect_decode_chip(detect, first, pattern, zero, one, reading);

	return STP16_OK;
}

/* Fills @group with the next @size of @outputs from *@next on, if there are any. */
static bool stp16_detect_next_group(const unsigned long *outputs, unsigned int nbits,
				    unsigned int *next, unsigned int size, unsigned long *group)
{
	bitmap_zero(group, nbits);
	for_each_set_bit_from(*next, outputs, nbits) {
		if (!size--)
			break;
		__set_bit(*next, group);
	}

	return !bitmap_empty(group, nbits);
}

/* Lights @outputs together, and leaves those that do not read good in @suspects. */
static enum stp16_status stp16_detect_survey(struct stp16_detect *detect,
					     const unsigned long *outputs,
					     unsigned long *suspects)
{
	unsigned int nbits = detect->wire->outputs, next = 0;
	unsigned int size = bitmap_weight(outputs, nbits);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	unsigned int readings = 1;
	struct stp16_reading reading;
	enum stp16_status status;

	/*
	 * One wrong bit can move the marker, so a new alignment is measured
	 * twice: on half of the outputs each time, which lights none for longer.
	 */
	if (!detect->result_end) {
		size = DIV_ROUND_UP(size, 2);
		readings = 2;
	}

	bitmap_copy(suspects, outputs, nbits);
	while (readings--) {
		if (!stp16_detect_next_group(outputs, nbits, &next, size, group))
			bitmap_copy(group, outputs, nbits);

		status = stp16_detect_read(detect, group, &reading);
		if (status != STP16_OK)
			return status;

		bitmap_andnot(suspects, suspects, reading.good, nbits);
	}

	return STP16_OK;
}

/* Tests @outputs in small groups. The supply is known to feed @safe at once. */
static enum stp16_status stp16_detect_confirm(struct stp16_detect *detect,
					      const unsigned long *outputs, unsigned int safe,
					      unsigned long *faulty)
{
	unsigned int nbits = detect->wire->outputs, next = 0;
	unsigned int size = DIV_ROUND_UP(bitmap_weight(outputs, nbits), STP16_MAX_GROUPS);
	DECLARE_BITMAP(group, STP16_MAX_OUTPUTS);
	struct stp16_reading reading;
	enum stp16_status status;

	size = clamp(safe, size, detect->chip_outputs);
	bitmap_zero(faulty, nbits);
	while (stp16_detect_next_group(outputs, nbits, &next, size, group)) {
		status = stp16_detect_read(detect, group, &reading);
		if (status != STP16_OK)
			return status;
		if (reading.deaf_chip)
			return STP16_ERROR_NO_RESPONSE;

		bitmap_andnot(group, group, reading.good, nbits);
		if (!bitmap_equal(group, reading.bad, nbits))
			return STP16_ERROR_UNSTABLE;

		bitmap_or(faulty, faulty, group, nbits);
	}

	return STP16_OK;
}

static enum stp16_status stp16_detect_try(struct stp16_detect *detect, const unsigned long *outputs,
					  const unsigned long *known, unsigned long *faulty)
{
	unsigned int nbits = detect->wire->outputs, safe = 0;
	DECLARE_BITMAP(suspects, STP16_MAX_OUTPUTS);
	enum stp16_status status;

	/* Under a sagging supply the results can be noise, and blur the marker. */
	status = stp16_detect_survey(detect, outputs, suspects);
	if (status == STP16_ERROR_UNSTABLE && bitmap_weight(outputs, nbits) > 1) {
		detect->result_end = 0;
		return stp16_detect_confirm(detect, outputs, 0, faulty);
	}
	if (status != STP16_OK)
		return status;

	/* With no new suspect there is no sign of a sag, so keep the gap short. */
	if (bitmap_subset(suspects, known, nbits))
		safe = bitmap_weight(outputs, nbits) - bitmap_weight(suspects, nbits);

	status = stp16_detect_confirm(detect, suspects, safe, faulty);
	if (status != STP16_OK || bitmap_equal(faulty, suspects, nbits) ||
	    bitmap_equal(suspects, outputs, nbits))
		return status;

	/* The survey was wrong. A supply that sags can also hide a short. */
	return stp16_detect_confirm(detect, outputs, 0, faulty);
}

/* Plain shifting tells a broken loop or a wrong length from other trouble. */
static enum stp16_status stp16_detect_check_loop(struct stp16_detect *detect)
{
	unsigned int clocks;

	detect->bus_error = stp16_wire_measure_loop(detect->wire, &clocks);
	if (detect->bus_error)
		return STP16_ERROR_BUS;

	detect->chips_found = DIV_ROUND_CLOSEST(clocks, detect->chip_outputs);
	detect->loop_broken = detect->chips_found * detect->chip_outputs != detect->wire->outputs;
	if (!detect->loop_broken)
		return STP16_OK;

	return clocks ? STP16_ERROR_CHAIN_LENGTH : STP16_ERROR_NO_READBACK;
}

/**
 * stp16_detect() - find the open and shorted outputs
 * @detect: a chain whose bus is claimed; it is left dark
 * @outputs: the outputs to test, at least one; no other is lit
 * @known: the outputs that were faulty before
 * @faulty: gets the faulty ones
 *
 * Return: STP16_OK if @faulty is valid, else the cause.
 */
enum stp16_status stp16_detect(struct stp16_detect *detect, const unsigned long *outputs,
			       const unsigned long *known, unsigned long *faulty)
{
	unsigned int tries, unanswered = 0;
	enum stp16_status status;

	detect->bus_error = stp16_wire_clear(detect->wire);
	if (detect->bus_error)
		return STP16_ERROR_BUS;

	/* While the wiring is wrong, there is no point in flashing the LEDs. */
	status = detect->loop_broken ? stp16_detect_check_loop(detect) : STP16_OK;
	if (status != STP16_OK)
		return status;

	for (tries = 0; tries < STP16_TRIES; tries++) {
		status = stp16_detect_try(detect, outputs, known, faulty);
		if (status == STP16_OK)
			return status;

		detect->result_end = 0;
		if (status == STP16_ERROR_BUS)
			return status;

		unanswered += status == STP16_ERROR_NO_RESPONSE;
	}

	status = stp16_detect_check_loop(detect);
	if (status != STP16_OK)
		return status;

	return unanswered > STP16_TRIES / 2 ? STP16_ERROR_NO_RESPONSE : STP16_ERROR_UNSTABLE;
}
