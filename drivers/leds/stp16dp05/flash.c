// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LED triggers "<label>-flash" and "<label>-flash-slow", whose LEDs flash in step
 *
 * The phase comes from the system's clock, so it is the same for every LED and chain. An LED of
 * this driver keeps its level, and its own chain blanks all such outputs in one step, whichever
 * chain's trigger they are on. An LED of another driver is a guest, and is switched on and off.
 */

#include <linux/jiffies.h>
#include <linux/leds.h>
#include <linux/math64.h>
#include <linux/rculist.h>

#include "stp16dp05.h"

/* The slow rate changes only when the quick one does, so that they share those frames. */
static const struct {
	const char *name;
	unsigned int lit_ms;	/* and as long dark */
} stp16_flash_kinds[STP16_FLASH_RATES] = {
	{ .name = "flash", .lit_ms = 250 },
	{ .name = "flash-slow", .lit_ms = 1000 },
};

/* As the timer trigger does: notes the LED's brightness, or else keeps the last it blinked with. */
static void stp16_flash_save_brightness(struct led_classdev *cdev)
{
	if (cdev->brightness)
		cdev->blink_brightness = cdev->brightness;
	if (!cdev->blink_brightness)
		cdev->blink_brightness = cdev->max_brightness;
}

static void stp16_flash_set_guests(struct led_trigger *trigger, bool is_lit)
{
	struct led_classdev *cdev;

	rcu_read_lock();
	list_for_each_entry_rcu(cdev, &trigger->led_cdevs, trig_list) {
		bool was_lit = cdev->brightness != LED_OFF;

		if (stp16_led_of(cdev) || was_lit == is_lit)
			continue;

		stp16_flash_save_brightness(cdev);
		led_set_brightness(cdev, is_lit ? cdev->blink_brightness : LED_OFF);
	}
	rcu_read_unlock();
}

/* Shows the present phase, and sets the timer for the next if any LED flashes. */
static void stp16_flash_update(struct stp16_chain *chain)
{
	u64 now_ms = jiffies64_to_msecs(get_jiffies_64());
	DECLARE_BITMAP(blanked, STP16_MAX_OUTPUTS) = { };
	unsigned int i, nbits = chain->chips.outputs;
	unsigned int wait_ms = UINT_MAX;

	lockdep_assert_held(&chain->flash.lock);

	for (i = 0; i < STP16_FLASH_RATES; i++) {
		struct stp16_flash_rate *rate = &chain->flash.rates[i];
		u32 past_ms, lit_ms = stp16_flash_kinds[i].lit_ms;
		bool is_lit = !(div_u64_rem(now_ms, lit_ms, &past_ms) & 1);

		if (!is_lit)
			bitmap_or(blanked, blanked, rate->outputs, nbits);
		if (rate->guests)
			stp16_flash_set_guests(&rate->trigger, is_lit);
		if (rate->guests || !bitmap_empty(rate->outputs, nbits))
			wait_ms = min(wait_ms, lit_ms - past_ms);
	}

	stp16_levels_set_blanked(&chain->light.levels, blanked);
	if (wait_ms != UINT_MAX)
		mod_timer(&chain->flash.timer, jiffies + stp16_approach(msecs_to_jiffies(wait_ms)));
}

static void stp16_flash_timer(struct timer_list *timer)
{
	struct stp16_chain *chain = container_of(timer, struct stp16_chain, flash.timer);

	guard(spinlock_irqsave)(&chain->flash.lock);
	stp16_flash_update(chain);
}

/* Has @cdev flash at the rate of its trigger, or no longer. */
static void stp16_flash_enrol(struct led_classdev *cdev, bool joins)
{
	struct stp16_flash_rate *rate = container_of(cdev->trigger, typeof(*rate), trigger);
	unsigned int index = rate - rate->chain->flash.rates;
	struct stp16_led *led = stp16_led_of(cdev);
	struct stp16_chain *chain = led ? led->chain : rate->chain;

	guard(spinlock_irqsave)(&chain->flash.lock);
	if (led)
		stp16_led_assign(led, chain->flash.rates[index].outputs, joins);
	else
		rate->guests += joins ? 1 : -1;
	stp16_flash_update(chain);
}

/* The order in these two keeps an LED from giving light in a dark phase. */
static int stp16_flash_activate(struct led_classdev *cdev)
{
	stp16_led_reserve(cdev, true);
	stp16_flash_enrol(cdev, true);
	if (stp16_led_of(cdev)) {
		stp16_flash_save_brightness(cdev);
		led_set_brightness(cdev, cdev->blink_brightness);
	}

	return 0;
}

static void stp16_flash_deactivate(struct led_classdev *cdev)
{
	/* The other flash trigger, or the timer trigger, goes on with this. */
	stp16_flash_save_brightness(cdev);

	led_set_brightness(cdev, LED_OFF);
	stp16_flash_enrol(cdev, false);
	stp16_led_reserve(cdev, false);
}

static void stp16_flash_exit(void *timer)
{
	timer_delete_sync(timer);
}

/* Registers the triggers, whose names begin with @prefix. */
int stp16_flash_register(struct stp16_chain *chain, const char *prefix)
{
	struct device *dev = chain->dev;
	unsigned int i;
	int ret;

	spin_lock_init(&chain->flash.lock);
	timer_setup(&chain->flash.timer, stp16_flash_timer, 0);
	ret = devm_add_action_or_reset(dev, stp16_flash_exit, &chain->flash.timer);
	if (ret)
		return ret;

	for (i = 0; i < STP16_FLASH_RATES; i++) {
		struct stp16_flash_rate *rate = &chain->flash.rates[i];

		rate->chain = chain;
		rate->trigger.activate = stp16_flash_activate;
		rate->trigger.deactivate = stp16_flash_deactivate;
		rate->trigger.name = devm_kasprintf(dev, GFP_KERNEL, "%s-%s", prefix,
						    stp16_flash_kinds[i].name);
		if (!rate->trigger.name)
			return -ENOMEM;

		ret = devm_led_trigger_register(dev, &rate->trigger);
		if (ret)
			return dev_err_probe(dev, ret, "cannot register the trigger %s\n",
					     rate->trigger.name);
	}

	return 0;
}
