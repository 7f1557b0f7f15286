// SPDX-License-Identifier: GPL-2.0-only
/*
 * What diag/decode.c makes of the samples from SDO, on chips with 8 outputs.
 *
 * Bits are written in the order of the wire, so the highest output comes first. Spaces only
 * group them. A dot is a bit that must not matter: each row runs with dots as 0, and as 1.
 */

#include <kunit/test.h>
#include <linux/module.h>

/* The driver exports nothing, so this has a copy. It needs no hex.h, which is not in 6.1. */
#define STP16_NO_HEX_H
#define stp16_decode stp16_decode_copy
#include "../drivers/leds/stp16dp05/diag/decode.c"

/*
 * Each pass has the outputs that it lit, and SDO from the window's last clock on: the result,
 * and then zeros, or in the second pass the marker 11110000. The tracer 00101100 comes out
 * ahead of that pass, and has lost a bit at its front for each single clock.
 */
static const struct row {
	const char *name;
	struct {
		const char *lit;
		const char *sdo;
	} pass[STP16_MAX_PASSES];
	const char *tracer;
	bool is_echo_test;
	bool clock_is_gpio;

	enum stp16_status error;
	bool late;
	bool ahead;
	const char *good;
	const char *bad;
	const char *answered;
	unsigned int dark_ones;
} rows[] = {
	/* Where the result lies. OUT0 to OUT3 are lit, and OUT2 is broken. */
	{
		"an early chip",
		{ { "00001111", ". 00001011 00000000" },
		  { "00001111", ". 00001011 11110000" } }, "01100...",
		.good = "0-1,3", .bad = "2", .answered = "0",
	}, {
		"a late chip loses the marker's first bit",
		{ { "00001111", ".. 00001011 0000000" },
		  { "00001111", ".. 00001011 1110000" } }, "01100...",
		.late = true, .good = "0-1,3", .bad = "2", .answered = "0",
	}, {
		"a late chip whose OUT0 is broken too",
		{ { "00001111", ".. 00001010 0000000" },
		  { "00001111", ".. 00001010 1110000" } }, "01100...",
		.late = true, .good = "1,3", .bad = "0,2", .answered = "0",
	}, {
		"a host that is ahead sees all one place sooner",
		{ { "00001111", "00001011 00000000 ." },
		  { "00001111", "00001011 11110000 ." } }, "1100....",
		.ahead = true, .good = "0-1,3", .bad = "2", .answered = "0",
	}, {
		"a late chip and a host that is ahead need no first sample",
		{ { "00001111", ". 00001011 0000000 ." },
		  { "00001111", ". 00001011 1110000 ." } }, "1100....",
		.clock_is_gpio = true,
		.late = true, .ahead = true, .good = "0-1,3", .bad = "2", .answered = "0",
	}, {
		"with an early chip that sample is OUT7, and a GPIO's clock takes none",
		{ { "00001111", ".0001011 00000000 ." },
		  { "00001111", ".0001011 11110000 ." } }, "1100....",
		.clock_is_gpio = true, .error = STP16_ERROR_UNSTABLE,
	},

	/* The first proof: the marker */
	{
		"SDO is stuck low",
		{ { "00001111", "0 00000000 00000000" },
		  { "00001111", "0 00000000 00000000" } }, "00000000",
		.error = STP16_ERROR_LOST_DATA,
	}, {
		"the marker's last bit is wrong",
		{ { "00001111", ". 00001011 00000000" },
		  { "00001111", ". 00001011 11110001" } }, "01100...",
		.error = STP16_ERROR_LOST_DATA,
	}, {
		"a one follows the result where no marker was sent",
		{ { "00001111", ". 00001011 01000000" },
		  { "00001111", ". 00001011 11110000" } }, "01100...",
		.error = STP16_ERROR_LOST_DATA,
	},

	/* The second: the tracer */
	{
		"two of three clocks arrive",
		{ { "00001111", ". 00001011 00000000" },
		  { "00001111", ". 00001011 11110000" } }, "101100..",
		.error = STP16_ERROR_LOST_CLOCKS,
	}, {
		"four arrive",
		{ { "00001111", ". 00001011 00000000" },
		  { "00001111", ". 00001011 11110000" } }, "1100....",
		.error = STP16_ERROR_STRAY_CLOCKS,
	}, {
		"the tracer is nowhere",
		{ { "00001111", ". 00001011 00000000" },
		  { "00001111", ". 00001011 11110000" } }, "11111111",
		.error = STP16_ERROR_LOST_DATA,
	},

	/* The third: an answer. The caller trusts no output of a chip that has given none. */
	{
		"chip 1 missed the key, and echoes its pattern three places up",
		{ { "00000001 00000001", ". 00001000 00000001 00000000" },
		  { "00000001 00000001", ". 00001000 00000001 11110000" } }, "00000 00101100 ...",
		.good = "0", .bad = "8", .answered = "0", .dark_ones = 2,
	}, {
		"an echo may also lie four places up",
		{ { "00000001", ". 00010000 00000000" },
		  { "00000001", ". 00010000 11110000" } }, "01100...",
		.bad = "0", .dark_ones = 2,
	}, {
		"one pass that is no echo could be noise",
		{ { "00000001", ". 00001000 00000000" },
		  { "00000001", ". 00000000 11110000" } }, "01100...",
		.bad = "0", .dark_ones = 1,
	}, {
		"all ones could be an echo",
		{ { "11111111", ". 11111111 00000000" },
		  { "11111111", ". 11111111 11110000" } }, "01100...",
		.good = "0-7",
	}, {
		"so a survey gives OUT1 a pass of its own",
		{ { "11111101", ". 11111101 00000000" },
		  { "11111111", ". 11111111 11110000" },
		  { "00000010", ". 00000010 00000000" } }, "01100...",
		.good = "0-7", .answered = "0",
	}, {
		"an echo test fills the chip with opposite bits, which a result replaces",
		{ { "00000001", ". 00000001 00000000" },
		  { "00000001", ". 00000001 11110000" } }, "01100...",
		.is_echo_test = true, .answered = "0",
	}, {
		"a chip that missed the key gives them back",
		{ { "00000001", ". .010.... 00000000" },
		  { "00000001", ". .101.... 11110000" } }, "01100...",
		.is_echo_test = true,
	},

	/* Each output */
	{
		"OUT1's passes disagree, so it is neither good nor bad",
		{ { "00001111", ". 00001111 00000000" },
		  { "00001111", ". 00001101 11110000" } }, "01100...",
		.good = "0,2-3", .answered = "0",
	}, {
		"what a dark output reads is only counted",
		{ { "00000011", ". 11100011 00000000" },
		  { "00000011", ". 11100011 11110000" } }, "01100...",
		.good = "0-1", .answered = "0", .dark_ones = 6,
	},
};

static void describe_row(const struct row *row, char *desc)
{
	strscpy(desc, row->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(rows, rows, describe_row);

/* Stores @text from that @clock on, with the first bit of each byte as its highest. */
static void store_samples(u8 *bytes, unsigned int clock, const char *text, bool dot)
{
	for (; *text; text++) {
		if (*text == ' ')
			continue;
		if (*text == '1' || (*text == '.' && dot))
			bytes[clock / BITS_PER_BYTE] |= 0x80 >> clock % BITS_PER_BYTE;
		clock++;
	}
}

/* Returns the number of outputs. */
static unsigned int store_pattern(unsigned long *pattern, const char *text)
{
	unsigned int outputs = 0;

	for (; *text; text++) {
		if (*text == ' ')
			continue;
		bitmap_shift_left(pattern, pattern, 1, STP16_MAX_OUTPUTS);
		__assign_bit(0, pattern, *text == '1');
		outputs++;
	}

	return outputs;
}

static void fill_samples(struct stp16_test *samples, const struct row *row, bool dot)
{
	unsigned int i;

	memset(samples, 0, sizeof(*samples));
	samples->purpose = row->is_echo_test ? STP16_ECHO_TEST : STP16_SURVEY;
	samples->chip_outputs = 8;

	for (i = 0; i < STP16_MAX_PASSES && row->pass[i].lit; i++) {
		struct stp16_pass *pass = &samples->pass[i];

		samples->outputs = store_pattern(pass->pattern, row->pass[i].lit);
		store_samples(pass->samples, BITS_PER_BYTE - 1, row->pass[i].sdo, dot);
		pass->has_first_sample = !row->clock_is_gpio;
		samples->num_passes++;
	}
	store_samples(samples->pass[STP16_PASS_MARKED].after_key, 0, row->tracer, dot);
}

/* A @list of NULL is an empty one. */
static void expect_list(struct kunit *test, const char *what, const unsigned long *bits,
			unsigned int count, const char *list)
{
	char text[32];

	snprintf(text, sizeof(text), "%*pbl", count, bits);
	KUNIT_EXPECT_STREQ_MSG(test, text, list ? list : "", "%s", what);
}

static void expect_reading(struct kunit *test, const struct stp16_reading *reading,
			   const struct row *row)
{
	KUNIT_EXPECT_EQ(test, reading->flaw, row->error ? row->error : STP16_OK);
	expect_list(test, "good", reading->good, STP16_MAX_OUTPUTS, row->good);
	expect_list(test, "bad", reading->bad, STP16_MAX_OUTPUTS, row->bad);
	expect_list(test, "answered", reading->answered, STP16_MAX_CHIPS, row->answered);
	KUNIT_EXPECT_EQ(test, reading->dark_reads[1], row->dark_ones);
	if (row->error)
		return;

	KUNIT_EXPECT_TRUE(test, reading->alignment.found);
	KUNIT_EXPECT_EQ(test, reading->alignment.late, row->late);
	KUNIT_EXPECT_EQ(test, reading->alignment.ahead, row->ahead);
}

static void decodes(struct kunit *test)
{
	struct stp16_reading *reading = kunit_kmalloc(test, sizeof(*reading), GFP_KERNEL);
	struct stp16_test *samples = kunit_kmalloc(test, sizeof(*samples), GFP_KERNEL);
	const struct row *row = test->param_value;
	unsigned int dot;

	KUNIT_ASSERT_NOT_NULL(test, reading);
	KUNIT_ASSERT_NOT_NULL(test, samples);

	for (dot = 0; dot <= 1; dot++) {
		fill_samples(samples, row, dot);
		stp16_decode(samples, reading);
		expect_reading(test, reading, row);
	}
}

static struct kunit_case decode_cases[] = {
	KUNIT_CASE_PARAM(decodes, rows_gen_params),
	{ }
};

static struct kunit_suite decode_suite = {
	.name = "stp16dp05-decode",
	.test_cases = decode_cases,
};

kunit_test_suite(decode_suite);

MODULE_DESCRIPTION("STP16DP05 decoding of the samples from SDO");
MODULE_LICENSE("GPL");
