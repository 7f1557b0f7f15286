// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chain's "lamp_test" file, which lights outputs for a while. It overrides their levels
 * and changes none, so whatever is written meanwhile shows when the test ends.
 */

#include <linux/ctype.h>
#include <linux/jiffies.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "stp16dp05.h"

#define STP16_LAMP_TEST_JIFFIES		(10 * HZ)

/* No person ends a test this soon. */
#define STP16_LAMP_INSTANT_JIFFIES	(HZ / 10)

static bool stp16_lamps_are_tested(const struct stp16_lamps *lamps)
{
	return lamps->only || !bitmap_empty(lamps->full, STP16_MAX_OUTPUTS);
}

static void stp16_lamp_show(struct stp16_chain *chain, const struct stp16_lamps *lamps)
{
	lockdep_assert_held(&chain->lamp.lock);

	chain->lamp.lamps = *lamps;
	stp16_levels_set_test(&chain->light.levels, lamps->full, lamps->dark);
}

static void stp16_lamp_end(struct stp16_chain *chain)
{
	struct stp16_lamps none = { };

	stp16_lamp_show(chain, &none);
}

/* Ends the test if its time is up, and else has the timer come back for that. */
static void stp16_lamp_watch_time(struct stp16_chain *chain)
{
	struct stp16_lamp_test *lamp = &chain->lamp;
	long left = lamp->began_at + STP16_LAMP_TEST_JIFFIES - jiffies;

	if (left <= 0)
		stp16_lamp_end(chain);
	else if (stp16_lamps_are_tested(&lamp->lamps))
		mod_timer(&lamp->timer, jiffies + stp16_approach(left));
}

static void stp16_lamp_timer(struct timer_list *timer)
{
	struct stp16_chain *chain = container_of(timer, struct stp16_chain, lamp.timer);

	guard(spinlock_irqsave)(&chain->lamp.lock);
	stp16_lamp_watch_time(chain);
}

/* Fills @outputs with those that have an LED, unless another driver has claimed that. */
static void stp16_lamp_get_drivable(struct stp16_chain *chain, unsigned long *outputs)
{
	struct stp16_led *led;

	bitmap_zero(outputs, chain->chips.outputs);
	for (led = chain->leds; led < stp16_leds_end(chain); led++)
		if (!led_sysfs_is_disabled(&led->mc.led_cdev))
			stp16_led_assign(led, outputs, true);
}

static int stp16_lamp_parse(struct stp16_chain *chain, const char *pos, const char *end,
			    struct stp16_lamps *lamps)
{
	unsigned int nbits = chain->chips.outputs;
	DECLARE_BITMAP(drivable, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(all, STP16_MAX_OUTPUTS);
	int ret;

	stp16_lamp_get_drivable(chain, drivable);
	stp16_verdicts_get_ignored(&chain->diag, all);
	bitmap_andnot(all, drivable, all, nbits);

	pos = skip_spaces(pos);
	lamps->only = str_has_prefix(pos, "only") && isspace(pos[strlen("only")]);
	if (lamps->only) {
		pos = skip_spaces(pos + strlen("only"));
		if (stp16_text_is_over(pos, end))
			return -EINVAL;
	}

	if (str_has_prefix(pos, "all") && stp16_text_is_over(pos + strlen("all"), end)) {
		bitmap_copy(lamps->full, all, nbits);
		return 0;
	}

	/* The kernel's parser has an "all" of its own, which would light the ignored outputs. */
	if (strpbrk(pos, "aA"))
		return -EINVAL;

	ret = stp16_text_read_list(chain, pos, end, lamps->full);
	if (ret)
		return ret;

	bitmap_and(lamps->full, lamps->full, drivable, nbits);
	if (lamps->only)
		bitmap_andnot(lamps->dark, all, lamps->full, nbits);

	return 0;
}

/* Whether a test is running that has only just begun */
static bool stp16_lamp_is_fresh(struct stp16_lamp_test *lamp)
{
	guard(spinlock_irqsave)(&lamp->lock);

	return stp16_lamps_are_tested(&lamp->lamps) &&
	       jiffies - lamp->began_at < STP16_LAMP_INSTANT_JIFFIES;
}

static int stp16_lamp_begin(struct stp16_chain *chain, const struct stp16_lamps *lamps)
{
	guard(spinlock_irqsave)(&chain->lamp.lock);
	if (!chain->lamp.started)
		return -EBUSY;

	chain->lamp.began_at = jiffies;
	stp16_lamp_show(chain, lamps);
	stp16_lamp_watch_time(chain);

	return 0;
}

static ssize_t lamp_test_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	struct stp16_lamps lamps = { };
	int ret;

	stp16_text_warn_if_cut(dev, attr->attr.name, buf, count);
	ret = stp16_lamp_parse(chain, buf, buf + count, &lamps);
	if (ret)
		return stp16_text_refuse_list(chain, attr->attr.name, buf, count, ret);

	/* An unbuffered program writes the newline separately, and so ends its own test. */
	if (stp16_text_is_over(buf, buf + count) && stp16_lamp_is_fresh(&chain->lamp))
		dev_info_ratelimited(dev, "lamp_test: ended at once by an empty line; send a list and its newline in one write\n");

	ret = stp16_lamp_begin(chain, &lamps);
	if (ret)
		return ret;

	ret = stp16_light_sync(&chain->light);
	if (ret)
		return ret;

	return count;
}

static ssize_t lamp_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stp16_chain *chain = dev_get_drvdata(dev);
	struct stp16_lamps lamps;

	scoped_guard(spinlock_irqsave, &chain->lamp.lock)
		lamps = chain->lamp.lamps;

	return sysfs_emit(buf, "%s%*pbl\n", lamps.only ? "only " : "", chain->chips.outputs,
			  lamps.full);
}

struct device_attribute stp16_lamp_test_attr = __ATTR_RW(lamp_test);

void stp16_lamp_start(struct stp16_chain *chain)
{
	guard(spinlock_irqsave)(&chain->lamp.lock);
	chain->lamp.started = true;
}

/* Call before the light stops, or a retained LED would keep the test's level. */
void stp16_lamp_stop(struct stp16_chain *chain)
{
	scoped_guard(spinlock_irqsave, &chain->lamp.lock) {
		chain->lamp.started = false;
		stp16_lamp_end(chain);
	}

	timer_delete_sync(&chain->lamp.timer);
}

void stp16_lamp_init(struct stp16_chain *chain)
{
	spin_lock_init(&chain->lamp.lock);
	timer_setup(&chain->lamp.timer, stp16_lamp_timer, 0);
}
