/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chips' protocol: the only code that touches SPI, LE, OE, the pin states and
 * the supplies. A frame is a bitmap with a bit for each output of the chain.
 */

#ifndef STP16DP05_CHIP_H
#define STP16DP05_CHIP_H

#include <linux/bitmap.h>
#include <linux/ktime.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

#include "../compat.h"

#define STP16_MAX_CHIPS		64
#define STP16_MAX_OUTPUTS	(STP16_MAX_CHIPS * 16)

/* A duty is the share of the time that OE is low. Its scale is a level's times the dimmer's. */
#define STP16_LEVEL_MAX		255
#define STP16_DUTY_FULL		(STP16_LEVEL_MAX * STP16_LEVEL_MAX)
#define STP16_DUTY_UNKNOWN	UINT_MAX

/* The datasheet's shortest pulse on OE, low or high. An output takes most of that to turn on. */
#define STP16_MIN_PULSE_NS	100U

#define STP16_KEY_EDGES		5
#define STP16_WINDOW_CLOCKS	3

/* The first thing that a chain lacks for error detection */
enum stp16_lack {
	STP16_LACKS_NOTHING,
	STP16_LACKS_DETECTION,
	STP16_LACKS_LATCH,
	STP16_LACKS_READBACK,
	STP16_LACKS_ENABLE,
	STP16_LACKS_SINGLE_CLOCK,
};

/* The stages of switching the chips on */
enum stp16_power {
	STP16_POWER_OFF,
	STP16_POWER_VDD,	/* the latches hold anything */
	STP16_POWER_CLEAR,	/* only the LEDs' supply is missing */
	STP16_POWER_ON,
};

struct stp16_pin {
	const char *property;	/* where gpiolib finds it, if anywhere */
	bool has_old_spelling;	/* that ends in "-gpio" */
	struct gpio_desc *gpio;
	bool readable;
};

/**
 * struct stp16_pwm - the PWM on OE; all zeros if there is none
 * @device: the PWM
 * @period_ns: its period
 * @least_duty: that of the shortest pulse, which any lower duty gives too
 * @polarity: that in which the duty is the lit time
 * @is_exact: its 100 % is known to be steady, so that full light needs no opposite polarity
 * @no_notch: it is exact, or accepted that polarity when last asked for full light
 * @slept_ns: of sleeps for it, since stp16_chips_take_slept_ns()
 * @settled_at: when the last duty will have reached the pin, or 0 if it has
 */
struct stp16_pwm {
	struct pwm_device *device;
	unsigned int period_ns;
	unsigned int least_duty;
	enum pwm_polarity polarity;
	bool is_exact;
	bool no_notch;
	s64 slept_ns;
	ktime_t settled_at;
};

struct stp16_chips;

/**
 * struct stp16_hooks - for an owner of the chips that must keep time
 * @send: stands in for spi_sync_locked(), for a message of that many words
 * @frame_sent: is told how long each frame took, up to its latch
 * @shield: runs a window of a few microseconds, for which interrupts must stay on
 */
struct stp16_hooks {
	int (*send)(void *owner, struct spi_device *spi, struct spi_message *message,
		    unsigned int words);
	void (*frame_sent)(void *owner, s64 took_ns);
	int (*shield)(int (*window)(struct stp16_chips *chips), struct stp16_chips *chips);
};

/**
 * struct stp16_chips - a chain of chips, and its wiring
 * @spi: the SPI device
 * @outputs: of the whole chain; set before stp16_power_init(), like the next two
 * @chip_outputs: of one chip
 * @part_detects: the part has error detection
 * @hooks: all of them, or NULL; set before stp16_power_on(), like the next
 * @owner: for the hooks
 * @lacks: why this chain cannot detect errors
 * @power: how far they are switched on; anyone may ask stp16_power_is_on()
 * @pwm: the PWM on OE
 * @duty: what OE was last set to, or STP16_DUTY_UNKNOWN
 * @latched_at: when the last frame was latched
 *
 * There is no lock. The chips belong to the worker in light/ while that is started,
 * and otherwise to probe and the power management callbacks. Their owner may read these
 * fields, but after probe only chip/ writes any. @spi to @lacks, and the PWM's period
 * and least duty, are constant by then, so anyone may read those.
 */
struct stp16_chips {
	struct spi_device *spi;
	unsigned int outputs;
	unsigned int chip_outputs;
	bool part_detects;
	const struct stp16_hooks *hooks;
	void *owner;
	enum stp16_lack lacks;
	enum stp16_power power;
	struct stp16_pwm pwm;
	unsigned int duty;
	ktime_t latched_at;

	/* private: to chip/ */
	DECLARE_BITMAP(latched, STP16_MAX_OUTPUTS);
	bool needs_frame;		/* the latches may differ from that */
	bool needs_recovery;		/* the pins and the latches are unknown */
	bool needs_keys;		/* so is the mode, as a key may have gone wrong */
	bool in_lit_run;		/* see stp16_chips_guard_notch() */
	unsigned int next_key_edge;	/* 0 to 4 in the enter key, 5 to 9 in the resume key */

	u8 *tx;
	u8 *rx;
	unsigned int bus_locks;

	struct stp16_pin latch;		/* its GPIO is NULL if LE is on the chip select */
	struct stp16_pin enable;	/* its GPIO is NULL while the PWM has the pin */
	struct stp16_pin sck;		/* its GPIO is NULL while the SPI host has the pin */
	struct pinctrl *pinctrl;	/* NULL unless one of those two is borrowed */
	struct pinctrl_state *default_state;
	struct pinctrl_state *gpio_state;
	bool borrows_enable;
	bool borrows_sck;
	bool push_pull;			/* neither is open-drain or open-source */

	struct regulator *vdd;
	struct regulator *vled;
	bool vdd_is_switched;
};

/**
 * struct stp16_pass - one run of the datasheet's detection sequence
 * @pattern: the outputs to light, and so to test
 * @tracer: if not 0, a byte to send ahead of @pattern, with as many single clocks
 *	behind it as the window has
 * @marker: the first byte that is shifted in as the result is shifted out
 * @fill: if not 0, a byte to fill the shift registers with once @pattern is latched
 * @after_key: SDO after the enter key, while @pattern was shifted in
 * @samples: SDO at the window's last clock, in the last bit of a byte of its own, and then
 *	while the result and the marker shift out
 * @has_first_sample: false if that clock came from a GPIO, which samples nothing
 */
struct stp16_pass {
	DECLARE_BITMAP(pattern, STP16_MAX_OUTPUTS);
	u8 tracer;
	u8 marker;
	u8 fill;
	u8 after_key[STP16_MAX_OUTPUTS / BITS_PER_BYTE];
	u8 samples[1 + STP16_MAX_OUTPUTS / BITS_PER_BYTE + 1];
	bool has_first_sample;
};

/* SDO at a clock of the transfer that received these @bytes */
static inline bool stp16_sdo_at(const u8 *bytes, unsigned int clock)
{
	return bytes[clock / BITS_PER_BYTE] & (0x80 >> clock % BITS_PER_BYTE);
}

/* Counts from the window's last clock. */
static inline bool stp16_pass_sample(const struct stp16_pass *pass, unsigned int clock)
{
	return stp16_sdo_at(pass->samples, BITS_PER_BYTE - 1 + clock);
}

static inline bool stp16_power_is_on(const struct stp16_chips *chips)
{
	return READ_ONCE(chips->power) == STP16_POWER_ON;
}

extern const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);

int stp16_power_init(struct stp16_chips *chips);
int stp16_power_on(struct stp16_chips *chips);
void stp16_power_resume(struct stp16_chips *chips);
int stp16_power_finish(struct stp16_chips *chips);
void stp16_power_off(struct stp16_chips *chips);

bool stp16_chips_is_latched(const struct stp16_chips *chips, const unsigned long *frame);
int stp16_chips_show(struct stp16_chips *chips, const unsigned long *frame, unsigned int duty);
int stp16_chips_set_duty(struct stp16_chips *chips, unsigned int duty);
void stp16_chips_doubt_latches(struct stp16_chips *chips);
void stp16_chips_sleep_for_pwm(struct stp16_chips *chips);
s64 stp16_chips_take_slept_ns(struct stp16_chips *chips);

bool stp16_bus_is_shared(const struct stp16_chips *chips);
void stp16_bus_lock(struct stp16_chips *chips);
int stp16_bus_drain(struct stp16_chips *chips);
void stp16_bus_unlock(struct stp16_chips *chips);
int stp16_chips_run_passes(struct stp16_chips *chips, struct stp16_pass *passes,
			   unsigned int count, ktime_t deadline);
int stp16_chips_measure_loop(struct stp16_chips *chips);

/* The rest is private to chip/. */

/* bus.c */
int stp16_bus_check_providers(const struct stp16_chips *chips);

/* chips.c */
int stp16_chips_init(struct stp16_chips *chips);
int stp16_chips_clear(struct stp16_chips *chips);

/* pass.c, keys.c */
int stp16_pass_run(struct stp16_chips *chips, struct stp16_pass *passes, unsigned int count,
		   ktime_t deadline);
int stp16_keys_send(struct stp16_chips *chips, unsigned int count);
int stp16_keys_recover(struct stp16_chips *chips);

/* wire.c; those that send need the bus locked */
int stp16_wire_init(struct stp16_chips *chips);
bool stp16_wire_reads_back(const struct stp16_chips *chips);
int stp16_wire_latch_frame(struct stp16_chips *chips, const unsigned long *frame);
int stp16_wire_latch_zeros(struct stp16_chips *chips, u8 marker);
int stp16_wire_fill(struct stp16_chips *chips, u8 byte, unsigned int bytes);
int stp16_wire_clock(struct stp16_chips *chips, unsigned int count);
int stp16_wire_clock_lit(struct stp16_chips *chips);
int stp16_wire_measure_loop(struct stp16_chips *chips);

/* pins.c */
void stp16_pins_find_properties(struct stp16_chips *chips);
int stp16_pins_init(struct stp16_chips *chips);
void stp16_pins_exit(struct stp16_chips *chips);
int stp16_pin_set(const struct stp16_pin *pin, bool value);
int stp16_pin_pulse(const struct stp16_pin *pin);
int stp16_pins_set_duty(struct stp16_chips *chips, unsigned int duty);
int stp16_pins_disable_pwm(struct stp16_chips *chips, bool oe_low);
int stp16_pins_reset(struct stp16_chips *chips);
int stp16_pins_end_init_state(struct stp16_chips *chips);
int stp16_pins_borrow(struct stp16_chips *chips);
int stp16_pins_set_enable(struct stp16_chips *chips, bool on);
int stp16_pins_give_back(struct stp16_chips *chips, int error);

/* pwm.c */
static inline bool stp16_pwm_may_notch(const struct stp16_pwm *pwm)
{
	return pwm->device && !pwm->no_notch;
}

int stp16_pwm_init(struct stp16_pwm *pwm, struct device *dev);
int stp16_pwm_apply(struct stp16_pwm *pwm, unsigned int duty);
int stp16_pwm_disable(struct stp16_pwm *pwm, bool oe_low);
void stp16_pwm_wait(struct stp16_pwm *pwm, unsigned int max_spin_us);
void stp16_pwm_settle(struct stp16_pwm *pwm);

#endif
