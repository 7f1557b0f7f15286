// SPDX-License-Identifier: GPL-2.0-only
/* The PWM on OE: its duty and polarity, and the time that a change takes to reach the pin */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/pwm.h>

#include "chip.h"

/* Every dimmed update waits out a period, and slower than this flickers. */
#define STP16_MAX_PERIOD_NS	(20 * NSEC_PER_MSEC)

/* One tick of a Raspberry Pi's PWM, which would round a shorter pulse to none */
#define STP16_MIN_PULSE_NS	20

/* Up to this, a wait for the PWM spins. */
#define STP16_MAX_SPIN_US	200

/* A duty of 0 in the other polarity holds OE low. Many PWMs refuse that polarity. */
static int stp16_pwm_flip(struct stp16_pwm *pwm, bool enabled)
{
	struct pwm_state state;

	pwm_init_state(pwm->device, &state);
	state.polarity = state.polarity == PWM_POLARITY_NORMAL ? PWM_POLARITY_INVERSED :
								 PWM_POLARITY_NORMAL;
	state.enabled = enabled;

	return pwm_apply_might_sleep(pwm->device, &state);
}

/*
 * At a duty of 100 %, some PWMs, such as a Raspberry Pi 5's, still leave a notch in
 * each period, but they have none at 0 %. So full light is 0 % in the opposite
 * polarity where possible. Only the normal polarity is tried for that, since a driver
 * may ignore the inverted one without an error.
 */
int stp16_pwm_apply(struct stp16_pwm *pwm, unsigned int duty)
{
	struct pwm_state state;
	int ret;

	/*
	 * One duty at a time. Some PWMs drop a duty that has not reached the pin yet,
	 * which loses a blink. Others queue the new one, which then comes a period late.
	 */
	stp16_pwm_settle(pwm);

	pwm_init_state(pwm->device, &state);
	state.duty_cycle = DIV_ROUND_UP_ULL(state.period * duty, STP16_DUTY_FULL);
	if (duty && state.duty_cycle < STP16_MIN_PULSE_NS)
		state.duty_cycle = min_t(u64, STP16_MIN_PULSE_NS, state.period);
	state.enabled = true;

	if (duty == STP16_DUTY_FULL && state.polarity == PWM_POLARITY_INVERSED)
		pwm->flips = !stp16_pwm_flip(pwm, true);

	if (duty != STP16_DUTY_FULL || !pwm->flips) {
		ret = pwm_apply_might_sleep(pwm->device, &state);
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
	struct pwm_state state;

	if (oe_low && !stp16_pwm_flip(pwm, false))
		return 0;

	pwm_init_state(pwm->device, &state);
	state.enabled = false;

	return pwm_apply_might_sleep(pwm->device, &state);
}

/* Waits until the last duty has reached the pin, and sleeps for more than @max_spin_us. */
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

/* The same for when the LEDs are dark meanwhile: a short wait keeps the CPU. */
void stp16_pwm_settle(struct stp16_pwm *pwm)
{
	stp16_pwm_wait(pwm, STP16_MAX_SPIN_US);
}

int stp16_pwm_init(struct stp16_pwm *pwm, struct device *dev)
{
	struct pwm_device *device = pwm_get(dev, NULL);
	struct pwm_state state;

	if (IS_ERR(device))
		return dev_err_probe(dev, PTR_ERR(device), "pwms: cannot get the PWM\n");

	pwm->device = device;
	pwm_init_state(pwm->device, &state);
	if (!state.period || state.period > STP16_MAX_PERIOD_NS)
		return dev_err_probe(dev, -EINVAL,
				     "pwms: the period is %llu ns; use 1 to %ld, such as 50000\n",
				     state.period, STP16_MAX_PERIOD_NS);

	pwm->period_ns = state.period;

	return 0;
}
