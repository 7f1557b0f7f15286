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
 * @level: each output's level after the write
 * @brightness: each LED's brightness after the write
 */
struct stp16_frame {
	u8 value[STP16_MAX_OUTPUTS];
	DECLARE_BITMAP(given, STP16_MAX_OUTPUTS);
	u8 level[STP16_MAX_OUTPUTS];
	u8 brightness[STP16_MAX_OUTPUTS];
};

static u8 stp16_led_value(const struct stp16_led *led, u8 level)
{
	return DIV_ROUND_CLOSEST(level * led->mc.led_cdev.max_brightness, STP16_LEVEL_MAX);
}

static void stp16_frame_get(struct stp16_chain *chain, u8 *values)
{
	struct stp16_led *led;
	unsigned int i;

	scoped_guard(spinlock_irqsave, &chain->light.levels.lock)
		memcpy(values, chain->light.levels.level, chain->light.levels.outputs);

	for (led = chain->leds; led < stp16_leds_end(chain); led++) {
		for (i = 0; i < led->mc.num_colors; i++) {
			u8 *value = &values[stp16_led_output(led, i)];

			*value = stp16_led_value(led, *value);
		}
	}
}

/*
 * Whether @frame sets @led. This needs no lock: a trigger reserves the LED and then
 * sets it, and that write wins over a frame that did not see the reservation.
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
	unsigned int i, any = 0;

	for (i = 0; i < led->mc.num_colors; i++)
		any |= frame->value[stp16_led_output(led, i)];

	return any && led->multicolor ? STP16_LEVEL_MAX : any;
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

static void stp16_led_put_in_frame(const struct stp16_led *led, struct stp16_frame *frame)
{
	unsigned int i, brightness = stp16_led_brightness_in(led, frame);
	struct stp16_setting setting;

	frame->brightness[stp16_led_index(led)] = stp16_led_mix(led, brightness, &setting);
	for (i = 0; i < setting.count; i++)
		frame->level[setting.output[i]] = setting.level[i];
}

/*
 * The levels' lock keeps interrupts off, so the frame is worked out on a copy.
 * An LED that is written meanwhile keeps that value, as if it had come later.
 */
static void stp16_frame_apply(struct stp16_chain *chain, struct stp16_frame *frame)
{
	struct stp16_levels *levels = &chain->light.levels;
	struct stp16_led *led;
	unsigned int n, i;

	guard(mutex)(&chain->frame_lock);
	scoped_guard(spinlock_irqsave, &levels->lock) {
		memcpy(frame->level, levels->level, levels->outputs);
		memcpy(frame->brightness, chain->brightness, chain->num_leds);
		bitmap_zero(chain->written, chain->num_leds);
	}

	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (stp16_led_takes(led, frame))
			stp16_led_put_in_frame(led, frame);

	scoped_guard(spinlock_irqsave, &levels->lock) {
		for_each_set_bit(n, chain->written, chain->num_leds) {
			led = &chain->leds[n];
			frame->brightness[n] = chain->brightness[n];
			for (i = 0; i < led->mc.num_colors; i++) {
				unsigned int output = stp16_led_output(led, i);

				frame->level[output] = levels->level[output];
			}
		}

		memcpy(chain->brightness, frame->brightness, chain->num_leds);
		stp16_levels_set_all(levels, frame->level);
	}
}

static int stp16_frame_set(struct stp16_chain *chain, struct stp16_frame *frame)
{
	struct stp16_led *led;

	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (led->multicolor)
			stp16_led_take_color(led, frame);

	stp16_frame_apply(chain, frame);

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

	for (pos = skip_spaces(buf); pos < buf + count; pos = skip_spaces(pos + 2), pairs++) {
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
	if (skip_spaces(buf) == buf + count)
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
