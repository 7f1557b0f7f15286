/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chips' state: what is latched, and the way back from a failure. They
 * belong to the worker's thread while that runs, and otherwise to power.c.
 */

#ifndef STP16DP05_CHIPS_H
#define STP16DP05_CHIPS_H

#include "pass.h"

struct stp16_chips {
	struct stp16_wire wire;
	struct stp16_keys keys;
	bool part_detects;
	bool needs_recovery;	/* the pins, the mode or the latches are unknown */
	bool needs_frame;	/* even if it is the same as @latched */
	bool in_lit_run;	/* of clocks with OE low, on a PWM that may have a notch */
	unsigned int frame_ns;	/* what a frame usually takes; 0 before the first */
	DECLARE_BITMAP(latched, STP16_MAX_OUTPUTS);
};

extern const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

int stp16_chips_init(struct stp16_chips *chips, struct spi_device *spi, unsigned int outputs,
		     bool part_detects);
enum stp16_status stp16_chips_support(const struct stp16_chips *chips);

/* 0 without a PWM */
static inline unsigned int stp16_chips_period_ns(const struct stp16_chips *chips)
{
	return chips->wire.pins.pwm.period_ns;
}

static inline unsigned int stp16_chips_frame_ns(const struct stp16_chips *chips)
{
	return chips->frame_ns;
}

static inline s64 stp16_chips_slept_ns(const struct stp16_chips *chips)
{
	return chips->wire.pins.pwm.slept_ns;
}

static inline bool stp16_chips_at_full_duty(const struct stp16_chips *chips)
{
	return chips->wire.pins.duty == STP16_DUTY_FULL;
}

/* Each call takes the bus by itself. These keep it for several. */
static inline void stp16_chips_claim(struct stp16_chips *chips)
{
	stp16_wire_claim(&chips->wire);
}

static inline void stp16_chips_release(struct stp16_chips *chips)
{
	stp16_wire_release(&chips->wire);
}

bool stp16_chips_hold(const struct stp16_chips *chips, const unsigned long *frame);
void stp16_chips_distrust(struct stp16_chips *chips);
int stp16_chips_show(struct stp16_chips *chips, const unsigned long *frame, unsigned int duty);
int stp16_chips_blank(struct stp16_chips *chips);
void stp16_chips_sleep_until_blank(struct stp16_chips *chips);
int stp16_chips_test(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
		     ktime_t deadline);
int stp16_chips_measure_loop(struct stp16_chips *chips);
int stp16_chips_clear(struct stp16_chips *chips);
int stp16_chips_stop(struct stp16_chips *chips);
int stp16_chips_forget(struct stp16_chips *chips);

#endif
