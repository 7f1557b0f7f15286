// SPDX-License-Identifier: GPL-2.0-only
/* The chain's "frame" file, which reads or sets all its LEDs at once */

#include <linux/ctype.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "stp16dp05.h"

/**
 * struct stp16_frame - one write to the file
 * @value: of each output, on the scale of its own LED
 * @given: the outputs that the write has a value for.
 * @draft: the levels after the write
 */
struct stp16_frame {
	u8 value[STP16_MAX_OUTPUTS];
	DECLARE_BITMAP(given, STP16_MAX_OUTPUTS);
	struct stp16_draft draft;
};

static u8 stp16_led_level(const struct stp16_led *led, u8 value)
{
	return DIV_ROUND_CLOSEST(value * STP16_LEVEL_MAX, led->mc.led_cdev.max_brightness);
}

/* An output that gives light never reads 00, or a frame of zeros would leave it as it is. */
static u8 stp16_led_value(const struct stp16_led *led, u8 level)
{
	u8 value = DIV_ROUND_CLOSEST(level * led->mc.led_cdev.max_brightness, STP16_LEVEL_MAX);

	return level && !value ? 1 : value;
}

static void stp16_frame_get(struct stp16_chain *chain, u8 *values)
{
	struct stp16_led *led;
	unsigned int i;

	stp16_levels_get(&chain->light.levels, values);

	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		for (i = 0; i < led->mc.num_colors; i++) {
			u8 *value = &values[stp16_led_output(led, i)];

			*value = stp16_led_value(led, *value);
		}
	}
}

/*
 * Whether @frame sets @led. This needs no lock: a trigger reserves the LED and then
 * sets it. That write wins over a frame that did not see the reservation, since the
 * commit of a draft skips the outputs that were written meanwhile.
 */
static bool stp16_led_takes(struct stp16_led *led, const struct stp16_frame *frame)
{
	if (READ_ONCE(led->reserved) || led_sysfs_is_disabled(&led->mc.led_cdev))
		return false;

	return stp16_led_uses(led, frame->given);
}

/* The value that @output of @led has after @frame */
static u8 stp16_frame_value(const struct stp16_frame *frame, const struct stp16_led *led,
			    unsigned int output)
{
	if (!test_bit(output, frame->given))
		return stp16_led_value(led, frame->draft.level[output]);

	return min_t(unsigned int, frame->value[output], led->mc.led_cdev.max_brightness);
}

/*
 * A multicolor LED takes its values as multi_intensity, at full brightness. If they are all 0 it
 * is switched off, and keeps its color. If they are what it has, it is left alone.
 */
static void stp16_frame_draft_colors(struct stp16_frame *frame, struct stp16_led *led)
{
	unsigned int i, max = led->mc.led_cdev.max_brightness;
	struct stp16_draft *draft = &frame->draft;
	bool is_new = false, is_lit = false;
	u8 values[LED_COLOR_ID_MAX];

	/* This keeps out a write to the LED's own files between its old color and its new. */
	guard(mutex)(&led->mc.led_cdev.led_access);
	if (!stp16_led_takes(led, frame))
		return;

	stp16_levels_update_draft(&led->chain->light.levels, draft, &led->mc);
	for (i = 0; i < led->mc.num_colors; i++) {
		unsigned int output = stp16_led_output(led, i);

		values[i] = stp16_frame_value(frame, led, output);
		if (values[i] != stp16_led_value(led, draft->level[output]))
			is_new = true;
		if (values[i])
			is_lit = true;
	}
	if (!is_new)
		return;

	/* The other outputs keep their levels, of which a value may be only the nearest. */
	for (i = 0; i < led->mc.num_colors; i++) {
		unsigned int output = stp16_led_output(led, i);

		if (is_lit)
			WRITE_ONCE(led->mc.subled_info[i].intensity, values[i]);
		if (test_bit(output, frame->given))
			draft->level[output] = stp16_led_level(led, values[i]);
		draft->brightness[output] = is_lit ? max : 0;
	}
}

static void stp16_frame_draft_brightness(struct stp16_frame *frame, struct stp16_led *led)
{
	unsigned int output = stp16_led_output(led, 0);
	u8 value;

	if (!stp16_led_takes(led, frame))
		return;

	value = stp16_frame_value(frame, led, output);
	frame->draft.level[output] = stp16_led_level(led, value);
	frame->draft.brightness[output] = value;
}

/* Sets the levels of all the LEDs that take @frame, in one step. */
static void stp16_frame_set_levels(struct stp16_chain *chain, struct stp16_frame *frame)
{
	struct stp16_led *led;

	guard(mutex)(&chain->frame_lock);
	stp16_levels_begin_draft(&chain->light.levels, &frame->draft);
	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		if (led->multicolor)
			stp16_frame_draft_colors(frame, led);
		else
			stp16_frame_draft_brightness(frame, led);
	}
	stp16_levels_commit_draft(&chain->light.levels, &frame->draft);
}

static int stp16_frame_set(struct stp16_chain *chain, struct stp16_frame *frame)
{
	struct stp16_led *led;

	stp16_frame_set_levels(chain, frame);

	/* A later blink or write to multi_intensity starts from the LED core's own copy. */
	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		guard(mutex)(&led->mc.led_cdev.led_access);
		if (stp16_led_takes(led, frame))
			led_update_brightness(&led->mc.led_cdev);
	}

	return stp16_light_sync(&chain->light);
}

static ssize_t frame_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	u8 *values;
	int len;

	values = kmalloc(chain->chips.outputs, GFP_KERNEL);
	if (!values)
		return -ENOMEM;

	stp16_frame_get(chain, values);
	len = bin2hex(buf, values, chain->chips.outputs) - buf;
	kfree(values);

	return len + sysfs_emit_at(buf, len, "\n");
}

/* Programs lose the errors of buffered writes, and EINVAL says little, so this logs the cause. */
static int stp16_frame_parse(struct stp16_chain *chain, const char *buf, size_t count,
			     struct stp16_frame *frame)
{
	unsigned int pairs = 0, outputs = chain->chips.outputs;
	const char *pos;
	u8 value;

	for (pos = skip_spaces(buf); !stp16_text_is_over(pos, buf + count);
	     pos = skip_spaces(pos + 2), pairs++) {
		if (str_has_prefix(pos, "--"))
			continue;

		if (!isxdigit(*pos) || hex2bin(&value, pos, 1)) {
			dev_warn_ratelimited(chain->dev,
					     "frame: got %u of %u pairs, then no hex pair or \"--\" at byte %td\n",
					     pairs, outputs, pos - buf);
			return -EINVAL;
		}

		if (pairs < outputs) {
			frame->value[pairs] = value;
			__set_bit(pairs, frame->given);
		}
	}

	if (pairs == outputs)
		return 0;

	dev_warn_ratelimited(chain->dev,
			     "frame: got %u pairs, but this chain takes %u in one write\n",
			     pairs, outputs);

	return -EINVAL;
}

static ssize_t frame_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	struct stp16_frame *frame;
	int ret;

	/* An unbuffered program writes the newline after its frame separately. */
	if (stp16_text_is_over(buf, buf + count))
		return count;

	frame = kzalloc(sizeof(*frame), GFP_KERNEL);
	if (!frame)
		return -ENOMEM;

	ret = stp16_frame_parse(chain, buf, count, frame);
	if (ret)
		stp16_text_warn_if_cut(dev, attr->attr.name, buf, count);
	else
		ret = stp16_frame_set(chain, frame);
	kfree(frame);
	if (ret)
		return ret;

	return count;
}

struct device_attribute stp16_frame_attr = __ATTR_RW(frame);
