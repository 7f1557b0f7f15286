/* SPDX-License-Identifier: GPL-2.0-only */
/* The PWM on OE */

#ifndef STP16DP05_PWM_H
#define STP16DP05_PWM_H

#include <linux/ktime.h>

#include "../common.h"

/* All zeros without a PWM */
struct stp16_pwm {
	struct pwm_device *device;
	unsigned int period_ns;
	bool flips;		/* it took the other polarity, when last asked */
	s64 slept_ns;		/* in all waits for it, as planned */
	ktime_t settled_at;	/* when the last duty is on the pin, or 0 */
};

int stp16_pwm_init(struct stp16_pwm *pwm, struct device *dev);
int stp16_pwm_apply(struct stp16_pwm *pwm, unsigned int duty);
int stp16_pwm_disable(struct stp16_pwm *pwm, bool light);
void stp16_pwm_settle(struct stp16_pwm *pwm);
void stp16_pwm_settle_asleep(struct stp16_pwm *pwm);

#endif
