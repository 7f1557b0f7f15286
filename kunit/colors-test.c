// SPDX-License-Identifier: GPL-2.0-only
/* What frames make of a multicolor LED: the board has one, on outputs 0 to 2 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/workqueue.h>

#include "rig.h"

#define COLORS		3
#define ROUNDS		40

/* The pairs of the other outputs */
#define REST		"--------------------------"

static const unsigned int maxima[] = { 1, 2, 4, 100, 255 };

static void describe_maximum(const unsigned int *max, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "max-brightness %u", *max);
}

KUNIT_ARRAY_PARAM(maxima, maxima, describe_maximum);

static struct rig *open_with_maximum(struct kunit *test, unsigned int max)
{
	struct rig *rig = rig_prepare(test, "rgb", 1);
	struct property *property = of_find_property(rig->dev->of_node->child, "max-brightness",
						     NULL);

	KUNIT_ASSERT_NOT_NULL(test, property);
	*(__be32 *)property->value = cpu_to_be32(max);
	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);

	return rig;
}

static __printf(3, 4) void write_led(struct rig *rig, const char *file, const char *format, ...)
{
	char text[32];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	KUNIT_ASSERT_EQ(rig->test, rig_write_led(rig, 0, file, text), 0);
}

/* Gives the LED a random color and brightness, often a dim one, and notes its levels. */
static void scramble_led(struct rig *rig, unsigned int max)
{
	unsigned int brightness = rig_random(rig, 1 + (rig_random(rig, 2) ? max : min(max, 3U)));
	unsigned int i, color[COLORS];

	for (i = 0; i < COLORS; i++) {
		color[i] = rig_random(rig, max + 1);
		rig->levels[i] = DIV_ROUND_CLOSEST(255 * brightness * color[i], max * max);
	}

	write_led(rig, "multi_intensity", "%u %u %u\n", color[0], color[1], color[2]);
	write_led(rig, "brightness", "%u", brightness);
}

/* Without slices, all lit outputs have the highest level. */
static void assert_light(struct rig *rig)
{
	unsigned int i, highest = max3(rig->levels[0], rig->levels[1], rig->levels[2]);

	rig_sleep_us(10000);
	rig_watch(rig, 100);
	for (i = 0; i < COLORS; i++) {
		int wanted = RIG_HAS_SLICES || !rig->levels[i] ? rig->levels[i] : highest;
		unsigned int ppm = sim_board_light_ppm(rig->board, i);
		int level = DIV_ROUND_CLOSEST(ppm * 255, RIG_FULL_PPM);

		KUNIT_ASSERT_LE_MSG(rig->test, abs(level - wanted), wanted ? 2 : 0,
				    "output %u gives %d, not %d", i, level, wanted);
	}
}

static void describe_led(struct rig *rig, char *text, size_t size)
{
	int len = scnprintf(text, size, "%s at ", rig_read_led(rig, 0, "multi_intensity"));

	strscpy(text + len, rig_read_led(rig, 0, "brightness"), size - len);
}

static void a_frame_that_is_written_back_changes_nothing(struct kunit *test)
{
	unsigned int round, max = *(const unsigned int *)test->param_value;
	struct rig *rig = open_with_maximum(test, max);
	char frame[40], before[32], after[32];

	for (round = 0; round < ROUNDS; round++) {
		scramble_led(rig, max);
		describe_led(rig, before, sizeof(before));
		strscpy(frame, rig_read(rig, "frame"), sizeof(frame));
		if (round % 2)
			memset(frame + 2 * rig_random(rig, COLORS), '-', 2);
		KUNIT_ASSERT_EQ(test, rig_write(rig, "frame", frame), 0);

		describe_led(rig, after, sizeof(after));
		KUNIT_ASSERT_STREQ(test, after, before);
		assert_light(rig);
	}
}

static void dashes_keep_each_outputs_light(struct kunit *test)
{
	unsigned int round, max = *(const unsigned int *)test->param_value;
	struct rig *rig = open_with_maximum(test, max);

	for (round = 0; round < ROUNDS; round++) {
		unsigned int color = rig_random(rig, COLORS);
		char pair[3], frame[] = "------" REST;
		u8 was, value;

		/* Some rounds go on from what the last frame has left. */
		if (round % 4 != 3)
			scramble_led(rig, max);

		strscpy(pair, rig_read(rig, "frame") + 2 * color, sizeof(pair));
		KUNIT_ASSERT_EQ(test, kstrtou8(pair, 16, &was), 0);
		value = (was + 1 + rig_random(rig, max)) % (max + 1);
		snprintf(pair, sizeof(pair), "%02x", value);
		memcpy(frame + 2 * color, pair, 2);
		KUNIT_ASSERT_EQ(test, rig_write(rig, "frame", frame), 0);

		rig->levels[color] = DIV_ROUND_CLOSEST(255 * value, max);
		assert_light(rig);
	}
}

/* A sixteenth of full light is nearer to 0 than to 1, on a scale of 4. */
static void zeros_switch_off_the_dimmest_color(struct kunit *test)
{
	struct rig *rig = open_with_maximum(test, 4);

	write_led(rig, "multi_intensity", "1 0 0\n");
	write_led(rig, "brightness", "1");
	KUNIT_ASSERT_EQ(test, rig_write(rig, "frame", "000000" REST), 0);
	assert_light(rig);
}

struct writer {
	struct work_struct work;
	struct rig *rig;
	const char *frame;
	int result;
};

static void write_frame(struct work_struct *work)
{
	struct writer *writer = container_of(work, struct writer, work);

	writer->result = rig_write(writer->rig, "frame", writer->frame);
}

/* The board has no preemption, so the LED's lock is what makes the writers meet. */
static void writers_of_different_colors_lose_none(struct kunit *test)
{
	struct rig *rig = open_with_maximum(test, 255);
	struct writer writers[] = {
		{ .rig = rig, .frame = "ff----" REST },
		{ .rig = rig, .frame = "--80--" REST },
		{ .rig = rig, .frame = "----40" REST },
	};
	unsigned int i;

	mutex_lock(&rig_led(rig, 0)->led_access);
	for (i = 0; i < ARRAY_SIZE(writers); i++) {
		INIT_WORK_ONSTACK(&writers[i].work, write_frame);
		schedule_work(&writers[i].work);
	}
	rig_sleep_us(10000);
	mutex_unlock(&rig_led(rig, 0)->led_access);

	for (i = 0; i < ARRAY_SIZE(writers); i++) {
		flush_work(&writers[i].work);
		destroy_work_on_stack(&writers[i].work);
		KUNIT_EXPECT_EQ(test, writers[i].result, 0);
	}

	KUNIT_EXPECT_STREQ(test, rig_read_led(rig, 0, "multi_intensity"), "255 128 64");
	memcpy(rig->levels, "\xff\x80\x40", COLORS);
	assert_light(rig);
}

static struct kunit_case colors_cases[] = {
	KUNIT_CASE_PARAM(a_frame_that_is_written_back_changes_nothing, maxima_gen_params),
	KUNIT_CASE_PARAM(dashes_keep_each_outputs_light, maxima_gen_params),
	KUNIT_CASE(zeros_switch_off_the_dimmest_color),
	KUNIT_CASE(writers_of_different_colors_lose_none),
	{ }
};

static struct kunit_suite colors_suite = {
	.name = "stp16dp05-colors",
	.exit = rig_exit,
	.test_cases = colors_cases,
};

kunit_test_suite(colors_suite);

MODULE_DESCRIPTION("STP16DP05 frames on a multicolor LED");
MODULE_LICENSE("GPL");
