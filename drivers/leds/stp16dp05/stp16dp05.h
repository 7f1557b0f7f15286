/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ST STP16DP05 family of constant-current LED sinks
 *
 * Calls go one way:
 *
 *   core    parts, properties, power, lifetime   (with nodes and current)
 *   sysfs   the chain's files
 *   scan    when to scan, verdicts, notifications
 *   leds    the LED class devices
 *   levels  brightnesses to a frame and a duty   (with slice)
 *   detect  passes, alignment, confirmation
 *   wire    frames, mode keys, the detection window
 *   pins    LE, OE and the pins on loan
 *
 * Locking: stp16_chain.lock guards all that changes after probe, the chips
 * included. Functions here expect it held, unless they are marked "unlocked"
 * or run before the LEDs exist. The SPI bus lock nests inside it.
 */

#ifndef STP16DP05_H
#define STP16DP05_H

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "compat.h"

#define STP16_MAX_CHIPS		64
#define STP16_MAX_OUTPUTS	(STP16_MAX_CHIPS * 16)

/* A duty is a level times the dimmer. */
#define STP16_LEVEL_BITS	8
#define STP16_LEVELS		BIT(STP16_LEVEL_BITS)
#define STP16_LEVEL_MAX		255
#define STP16_DUTY_FULL		(STP16_LEVEL_MAX * STP16_LEVEL_MAX)

#define STP16_INTERVAL_MIN_MS	100
#define STP16_INTERVAL_MAX_MS	86400000

/* Room for the longest transfer, which measures a chain of twice the limit */
#define STP16_WIRE_BYTES	(2 * STP16_MAX_OUTPUTS / BITS_PER_BYTE + 1)

enum stp16_status {
	STP16_UNTESTED,
	STP16_OK,
	STP16_FAULT,
	STP16_ERROR_NO_READBACK,
	STP16_ERROR_CHAIN_LENGTH,
	STP16_ERROR_NO_RESPONSE,
	STP16_ERROR_UNSTABLE,
	STP16_ERROR_BUS,
	STP16_UNSUPPORTED_PART,
	STP16_UNSUPPORTED_NO_READBACK,
	STP16_UNSUPPORTED_NO_ENABLE,
	STP16_UNSUPPORTED_NO_SINGLE_CLOCK,
};

struct stp16_part {
	const char *name;
	unsigned int outputs;
	bool detects;
	const struct stp16_rext_table *rext;
};

struct stp16_pins {
	struct device *dev;
	struct gpio_desc *latch;
	struct gpio_desc *enable;	/* NULL unless it is ours right now */
	struct gpio_desc *sck;		/* likewise */
	struct pwm_device *pwm;
	struct pinctrl *pinctrl;	/* NULL unless a pin is borrowed */
	struct pinctrl_state *default_state;
	struct pinctrl_state *gpio_state;
	bool borrows_enable;
	bool borrows_sck;
	unsigned int period_ns;
	unsigned int duty;
	ktime_t settled_at;		/* when @duty is on the pin, or 0 */
};

struct stp16_wire {
	struct spi_device *spi;
	struct stp16_pins pins;
	unsigned int outputs;
	u8 *tx;
	u8 *rx;
	unsigned int claims;
	bool uses_keys;
	unsigned int key_edge;		/* next edge of the pair of keys */
	bool in_doubt;			/* pins, mode or latches are unknown */
	DECLARE_BITMAP(latched, STP16_MAX_OUTPUTS);
};

struct stp16_detect {
	struct stp16_wire *wire;
	unsigned int chip_outputs;
	unsigned int result_end;	/* the measured alignment, or 0 */
	bool loop_broken;		/* as of the last scan */
	unsigned int chips_found;	/* with STP16_ERROR_CHAIN_LENGTH */
	int bus_error;			/* with STP16_ERROR_BUS */
};

struct stp16_levels {
	u8 *level;			/* one for each output */
	DECLARE_BITMAP(nonzero, STP16_MAX_OUTPUTS);
	u16 users[STP16_LEVELS];	/* outputs at each level but 0 */
	DECLARE_BITMAP(in_use, STP16_LEVELS);
	u8 dimmer;
	bool running;
	bool failed;			/* since the last retry */
	unsigned int retry_ms;		/* 0 while the bus works */
	struct delayed_work retry;
	struct stp16_slicer *slicer;
};

struct stp16_scan {
	struct delayed_work work;
	unsigned int interval_ms;
	bool lit_only;
	unsigned long count;
	enum stp16_status status;
	struct led_trigger trigger;
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
};

/* A plain LED is kept as a multicolor one with the single color @mono. */
struct stp16_led {
	unsigned int seen;		/* the core's brightness as last read */
	bool multicolor;
	struct led_classdev_mc mc;
	struct mc_subled mono;
	struct stp16_chain *chain;
};

struct stp16_chain {
	struct device *dev;
	const struct stp16_part *part;
	const char *label;
	unsigned int outputs;
	unsigned int current_ua;	/* 0 if unknown */
	struct regulator *vdd;
	struct regulator *vled;
	bool powered;

	struct stp16_led *leds;
	unsigned int num_leds;
	DECLARE_BITMAP(described, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(retained, STP16_MAX_OUTPUTS);

	struct mutex lock;		/* see the top of this file */
	struct stp16_scan scan;
	struct stp16_levels levels;
	struct stp16_detect detect;
	struct stp16_wire wire;
};

/* current.c */
extern const struct stp16_rext_table stp16_rext_100ma;
extern const struct stp16_rext_table stp16_rext_40ma;
int stp16_current_init(struct stp16_chain *chain);

/* nodes.c */
int stp16_read_optional_u32(struct device *dev, struct fwnode_handle *node,
			    const char *name, u32 min, u32 max, u32 *value);
int stp16_nodes_parse(struct stp16_chain *chain);

/* sysfs.c */
extern const struct attribute_group *stp16_groups[];

/* scan.c */
int stp16_scan_init(struct stp16_chain *chain);
int stp16_scan_run(struct stp16_chain *chain);
void stp16_scan_schedule(struct stp16_chain *chain);
int stp16_scan_format(struct stp16_chain *chain, char *buf, size_t size);

static inline bool stp16_interval_valid(unsigned int ms)
{
	return !ms || (ms >= STP16_INTERVAL_MIN_MS && ms <= STP16_INTERVAL_MAX_MS);
}

/* leds.c */
int stp16_leds_register(struct stp16_chain *chain);
void stp16_leds_notify(struct stp16_chain *chain, const unsigned long *outputs);
void stp16_leds_get_frame(struct stp16_chain *chain, u8 *values);
int stp16_leds_set_frame(struct stp16_chain *chain, const u8 *values); /* unlocked */

/* levels.c */
int stp16_levels_init(struct stp16_chain *chain);
bool stp16_levels_set(struct stp16_chain *chain, unsigned int output, u8 level);
const unsigned long *stp16_levels_lit(const struct stp16_chain *chain);
int stp16_levels_show(struct stp16_chain *chain);
void stp16_levels_failed(struct stp16_chain *chain, int error);
void stp16_levels_stop(struct stp16_chain *chain);
int stp16_levels_show_retained(struct stp16_chain *chain);

/* slice.c */
#ifdef CONFIG_LEDS_STP16DP05_SLICE
int stp16_slice_init(struct stp16_chain *chain);
int stp16_slice_show(struct stp16_chain *chain);
void stp16_slice_pause(struct stp16_chain *chain);
#else
static inline int stp16_slice_init(struct stp16_chain *chain) { return 0; }
static inline int stp16_slice_show(struct stp16_chain *chain) { return -EOPNOTSUPP; }
static inline void stp16_slice_pause(struct stp16_chain *chain) { }
#endif

/* detect.c */
enum stp16_status stp16_detect_support(const struct stp16_wire *wire);
enum stp16_status stp16_detect(struct stp16_detect *detect, const unsigned long *outputs,
			       const unsigned long *known, unsigned long *faulty);

/* wire.c */
extern const DECLARE_BITMAP(stp16_no_outputs, STP16_MAX_OUTPUTS);
int stp16_wire_init(struct stp16_wire *wire, struct spi_device *spi, unsigned int outputs);
void stp16_wire_claim(struct stp16_wire *wire);
void stp16_wire_release(struct stp16_wire *wire);
int stp16_wire_clear(struct stp16_wire *wire);
int stp16_wire_stop(struct stp16_wire *wire);
bool stp16_wire_holds(const struct stp16_wire *wire, const unsigned long *frame);
int stp16_wire_show(struct stp16_wire *wire, const unsigned long *frame, unsigned int duty);
int stp16_wire_test(struct stp16_wire *wire, const unsigned long *pattern,
		    unsigned long *zero, unsigned long *one);
int stp16_wire_measure_loop(struct stp16_wire *wire, unsigned int *clocks);

/* pins.c */
int stp16_pins_init(struct stp16_pins *pins, struct device *dev);
int stp16_pins_reset(struct stp16_pins *pins);
int stp16_pins_stop(struct stp16_pins *pins, bool latches_clear);
int stp16_pins_set(struct gpio_desc *gpio, bool value);
int stp16_pins_pulse(struct gpio_desc *gpio);
int stp16_pins_set_duty(struct stp16_pins *pins, unsigned int duty);
void stp16_pins_settle(struct stp16_pins *pins);
int stp16_pins_set_enable(struct stp16_pins *pins, bool on);
int stp16_pins_borrow(struct stp16_pins *pins);
int stp16_pins_give_back(struct stp16_pins *pins);

#endif
