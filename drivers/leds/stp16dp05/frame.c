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
 * @given: the outputs that the write has a value for. The others hold their present one.
 * @draft: the levels after the write
 */
struct stp16_frame {
	u8 value[STP16_MAX_OUTPUTS];
	DECLARE_BITMAP(given, STP16_MAX_OUTPUTS);
	struct stp16_draft draft;
};

static u8 stp16_led_value(const struct stp16_led *led, u8 level)
{
	return DIV_ROUND_CLOSEST(level * led->mc.led_cdev.max_brightness, STP16_LEVEL_MAX);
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

/* A multicolor LED is at full brightness unless it is black: its colors hold the values. */
static unsigned int stp16_led_brightness_in(const struct stp16_led *led,
					    const struct stp16_frame *frame)
{
	unsigned int i, max = led->mc.led_cdev.max_brightness;

	if (!led->multicolor)
		return min_t(unsigned int, frame->value[stp16_led_output(led, 0)], max);

	for (i = 0; i < led->mc.num_colors; i++)
		if (frame->value[stp16_led_output(led, i)])
			return max;

	return 0;
}

/* Stores the frame's values as the LED's multi_intensity, unless they are all 0. */
static void stp16_led_take_color(struct stp16_led *led, const struct stp16_frame *frame)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	unsigned int i;

	guard(mutex)(&cdev->led_access);
	if (!stp16_led_takes(led, frame) || !stp16_led_brightness_in(led, frame))
		return;

	for (i = 0; i < led->mc.num_colors; i++) {
		unsigned int value = frame->value[stp16_led_output(led, i)];

		WRITE_ONCE(led->mc.subled_info[i].intensity, min(value, cdev->max_brightness));
	}
}

/* Sets the levels of all the LEDs that take @frame, in one step. */
static void stp16_frame_set_levels(struct stp16_chain *chain, struct stp16_frame *frame)
{
	struct stp16_led *led;

	guard(mutex)(&chain->frame_lock);
	stp16_levels_begin_draft(&chain->light.levels, &frame->draft);
	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (stp16_led_takes(led, frame))
			stp16_draft_set(&frame->draft, &led->mc,
					stp16_led_brightness_in(led, frame));
	stp16_levels_commit_draft(&chain->light.levels, &frame->draft);
}

static int stp16_frame_set(struct stp16_chain *chain, struct stp16_frame *frame)
{
	struct stp16_led *led;

	/* Colors come first, as the draft mixes by them. They need each LED's own lock. */
	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (led->multicolor)
			stp16_led_take_color(led, frame);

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

	stp16_frame_get(chain, frame->value);
	ret = stp16_frame_parse(chain, buf, count, frame);
	if (!ret)
		ret = stp16_frame_set(chain, frame);
	kfree(frame);
	if (ret)
		return ret;

	return count;
}

struct device_attribute stp16_frame_attr = __ATTR_RW(frame);
