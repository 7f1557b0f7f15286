// SPDX-License-Identifier: GPL-2.0-only
/* The PWM on OE: its duty and polarity, and the time that a change takes to reach the pin */

#include <dt-bindings/pwm/pwm.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "chip.h"

/* Every dimmed update waits out a period, and slower than this flickers. */
#define STP16_MAX_PERIOD_NS	(20 * NSEC_PER_MSEC)

/* Up to this, a wait for the PWM spins. */
#define STP16_MAX_SPIN_US	200

/* The cells of "pwms", with its phandle */
enum { STP16_CELL_PHANDLE, STP16_CELL_CHANNEL, STP16_CELL_PERIOD, STP16_CELL_FLAGS, STP16_CELLS };

static int stp16_pwm_set(struct stp16_pwm *pwm, u64 duty_ns, bool flipped, bool enabled)
{
	bool inverted = (pwm->polarity == PWM_POLARITY_INVERSED) != flipped;
	struct pwm_state state = {
		.period = pwm->period_ns,
		.duty_cycle = duty_ns,
		.polarity = inverted ? PWM_POLARITY_INVERSED : PWM_POLARITY_NORMAL,
		.enabled = enabled,
	};

	return pwm_apply_might_sleep(pwm->device, &state);
}

/* A duty of 0 in the other polarity holds OE low. Many PWMs refuse that polarity. */
static int stp16_pwm_flip(struct stp16_pwm *pwm, bool enabled)
{
	return stp16_pwm_set(pwm, 0, true, enabled);
}

/*
 * At a duty of 100 %, some PWMs, such as a Raspberry Pi 5's, still leave a notch in
 * each period, but they have none at 0 %. So full light is 0 % in the opposite
 * polarity where possible. That flip goes only from inverted to normal, since a driver
 * may ignore a request for the inverted polarity without an error.
 */
int stp16_pwm_apply(struct stp16_pwm *pwm, unsigned int duty)
{
	bool wants_flip = duty == STP16_DUTY_FULL && pwm->polarity == PWM_POLARITY_INVERSED &&
			  !pwm->is_exact;
	u64 ns = DIV_ROUND_UP_ULL((u64)pwm->period_ns * duty, STP16_DUTY_FULL);
	bool flipped = false;
	int ret;

	if (duty && duty != STP16_DUTY_FULL)
		ns = clamp_t(u64, ns, STP16_MIN_PULSE_NS, pwm->period_ns - STP16_MIN_PULSE_NS);

	/*
	 * One duty at a time. Some PWMs drop a duty that has not reached the pin yet,
	 * which loses a blink. Others queue the new one, which then comes a period late.
	 */
	stp16_pwm_settle(pwm);

	if (wants_flip) {
		flipped = stp16_pwm_flip(pwm, true) == 0;
		pwm->no_notch = flipped;
	}

	if (!flipped) {
		ret = stp16_pwm_set(pwm, ns, false, true);
		if (ret)
			return ret;
	}

	/* The running period ends first, and may be longer than we asked for. */
	pwm->settled_at = ktime_add_ns(ktime_get(), pwm->period_ns + pwm->period_ns / 16);

	return 0;
}

/* A disabled PWM mostly rests with OE high. With @oe_low, try to have it rest low. */
int stp16_pwm_disable(struct stp16_pwm *pwm, bool oe_low)
{
	if (oe_low && !stp16_pwm_flip(pwm, false))
		return 0;

	return stp16_pwm_set(pwm, 0, false, false);
}

/* Waits until the last duty has reached the pin. It spins up to @max_spin_us, and else sleeps. */
void stp16_pwm_wait(struct stp16_pwm *pwm, unsigned int max_spin_us)
{
	s64 us;

	if (!pwm->settled_at)
		return;

	us = ktime_us_delta(pwm->settled_at, ktime_get()) + 1;
	if (us > max_spin_us) {
		usleep_range(us, us + 1);
		pwm->slept_ns += us * NSEC_PER_USEC;
	} else if (us > 0) {
		udelay(us);
	}

	pwm->settled_at = 0;
}

/* The usual wait. A short one keeps the CPU, as the LEDs may be dark meanwhile. */
void stp16_pwm_settle(struct stp16_pwm *pwm)
{
	stp16_pwm_wait(pwm, STP16_MAX_SPIN_US);
}

/*
 * The PWM core drops, without a word, the cells that a PWM does not expect. Without its
 * polarity OE would give the opposite of each level, so this takes that from the tree itself.
 */
static void stp16_pwm_check_cells(struct stp16_pwm *pwm, struct device *dev, int taken)
{
	int given = device_property_count_u32(dev, "pwms");
	u32 cells[STP16_CELLS];

	if (given == STP16_CELLS && pwm->polarity == PWM_POLARITY_NORMAL &&
	    !device_property_read_u32_array(dev, "pwms", cells, STP16_CELLS) &&
	    cells[STP16_CELL_FLAGS] & PWM_POLARITY_INVERTED) {
		dev_warn(dev, "pwms: the PWM has dropped the polarity (see its #pwm-cells); asking it for the inverted one all the same\n");
		pwm->polarity = PWM_POLARITY_INVERSED;
	} else if (given - 1 > taken) {
		dev_warn(dev, "pwms: the PWM takes %d cells, not %d; the rest is ignored\n", taken,
			 given - 1);
	}
}

int stp16_pwm_init(struct stp16_pwm *pwm, struct device *dev)
{
	struct pwm_device *device = pwm_get(dev, NULL);
	struct of_phandle_args provider;
	struct pwm_state state;

	if (IS_ERR(device))
		return dev_err_probe(dev, PTR_ERR(device), "pwms: cannot get the PWM\n");

	pwm->device = device;
	pwm_init_state(pwm->device, &state);
	if (!state.period || state.period > STP16_MAX_PERIOD_NS)
		return dev_err_probe(dev, -EINVAL,
				     "pwms: the period is %llu ns; use 1 to %ld, such as 50000\n",
				     state.period, STP16_MAX_PERIOD_NS);

	pwm->period_ns = max_t(unsigned int, state.period, 2 * STP16_MIN_PULSE_NS);
	pwm->least_duty = DIV_ROUND_UP(STP16_MIN_PULSE_NS * STP16_DUTY_FULL, pwm->period_ns);
	pwm->polarity = state.polarity;

	/* Only a device tree has cells. */
	if (of_parse_phandle_with_args(dev->of_node, "pwms", "#pwm-cells", 0, &provider))
		return 0;

	stp16_pwm_check_cells(pwm, dev, provider.args_count);

	/*
	 * The BCM2835's PWM has no notch, and must not be flipped or restarted to avoid one. Its
	 * channels share a control register, which its driver writes back without a lock. So an
	 * apply on the other channel could undo the flip or the restart.
	 */
	pwm->is_exact = of_device_is_compatible(provider.np, "brcm,bcm2835-pwm");
	pwm->no_notch = pwm->is_exact;
	of_node_put(provider.np);

	return 0;
}
