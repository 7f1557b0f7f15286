/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ST STP16DP05 family of constant-current LED sinks
 *
 * Each part calls only those below it, and has one header:
 *
 *   this folder  probe, firmware properties, LED class devices and sysfs files
 *   diag/        scans for open and shorted outputs, and their verdicts
 *   light/       each output's level, and the worker that shows the levels
 *   chip/        SPI, LE, OE and the supplies
 *
 * slice/ is an optional layer on light/, with time slices and all else that is real-time.
 *
 * The locks, each with those of ours that may be taken under it. A folder takes only its own,
 * and its structs say which fields they guard.
 *
 *   lock               for                                 then
 *   frame_lock         one draft of a frame at a time      an LED's led_access, light.levels.lock
 *   diag.scan_lock     one scan at a time, its settings    diag.lock, trigger.lock, light's two
 *   diag.lock          the verdicts, for their readers     trigger.lock, light.levels.lock
 *   trigger.lock       the fault trigger's state           light.levels.lock
 *   flash.lock         which LEDs flash                    light.levels.lock; a spinlock
 *   lamp.lock          the lamp test                       light.levels.lock; a spinlock
 *   worker.lock        the chips, in a plain build         light.levels.lock, light.lock
 *   light.levels.lock  what the outputs should show        none; a spinlock
 *   light.lock         how far the worker has come         none; a spinlock
 *
 * The LED core's led_access and trigger_lock come before trigger.lock, and are taken under no
 * lock of ours but frame_lock. Readers and writers of sysfs share only light/'s spinlocks with
 * the worker, so none holds it up for long. But it does wait for the SPI bus, and for the locks
 * of the PWM, GPIO, pin and regulator drivers.
 */

#ifndef STP16DP05_H
#define STP16DP05_H

#include <linux/led-class-multicolor.h>
#include <linux/mod_devicetable.h>
#include <linux/timer.h>
#include <uapi/linux/uleds.h>

#include "diag/diag.h"

#define STP16_UA_PER_MA		1000
#define STP16_FLASH_RATES	2
#define STP16_NAME_MAX		(LED_MAX_NAME_SIZE - 1)

/* A datasheet's output current for each R-EXT, and the range that the part is made for */
struct stp16_rext_table {
	const struct stp16_rext_row *rows;	/* by rising resistance */
	unsigned int num_rows;
	unsigned int min_ma;
	unsigned int max_ma;
};

struct stp16_part {
	const char *name;
	unsigned int outputs;
	bool detects;
	unsigned int max_mhz;
	const struct stp16_rext_table *rext;	/* NULL if we have none */
};

/**
 * struct stp16_led - an LED class device
 * @mc: each color's channel is an output. A plain LED has one color here.
 * @chain: that it is on
 * @fwnode: its node, or NULL on a chain without child nodes; for probe alone
 * @multicolor: it is registered with the multicolor class
 * @reserved: a trigger of ours has it, so frames leave it alone; READ_ONCE() and WRITE_ONCE()
 */
struct stp16_led {
	struct led_classdev_mc mc;
	struct stp16_chain *chain;
	struct fwnode_handle *fwnode;
	bool multicolor;
	bool reserved;
};

/**
 * struct stp16_trigger - a chain's fault trigger
 * @core: the LED core's part
 * @lock: guards @brightness, and keeps an LED that joins from getting an old one
 * @brightness: of its LEDs
 */
struct stp16_trigger {
	struct led_trigger core;
	struct mutex lock;	/* see above */
	enum led_brightness brightness;
};

/**
 * struct stp16_flash_rate - one of a chain's flash triggers
 * @trigger: the LED core's part; constant, like the next
 * @chain: whose it is
 * @outputs: of that chain, which flash at this rate on any chain's trigger
 * @guests: how many LEDs of other drivers are on this trigger
 */
struct stp16_flash_rate {
	struct led_trigger trigger;
	struct stp16_chain *chain;
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS);
	unsigned int guests;
};

/**
 * struct stp16_flash - what flashes on a chain
 * @timer: for the next change of phase, while any LED flashes
 * @lock: guards the rest
 * @rates: one for each trigger
 */
struct stp16_flash {
	struct timer_list timer;
	spinlock_t lock;	/* see above */
	struct stp16_flash_rate rates[STP16_FLASH_RATES];
};

/* What a lamp test shows; all zeros while there is none */
struct stp16_lamps {
	bool only;
	DECLARE_BITMAP(full, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(dark, STP16_MAX_OUTPUTS);
};

/**
 * struct stp16_lamp_test - a chain's lamp test
 * @timer: ends it
 * @lock: guards the rest
 * @started: the chain runs, so a test may begin
 * @began_at: in jiffies
 * @lamps: what it shows
 */
struct stp16_lamp_test {
	struct timer_list timer;
	spinlock_t lock;	/* see above */
	bool started;
	unsigned long began_at;
	struct stp16_lamps lamps;
};

/**
 * struct stp16_chain - the driver's state for one SPI device
 * @dev: that device. This and the next seven are constant after probe.
 * @part: which member of the family the chips are
 * @label: the start of the LEDs' names
 * @current_ua: of each output, or 0 if unknown
 * @kept_at_shutdown: the outputs that have retain-state-shutdown
 * @kept_in_suspend: the outputs that have retain-state-suspended
 * @num_leds: how many LED class devices there are
 * @leds: those
 * @frame_lock: one write to "frame" is worked out at a time
 * @trigger: the fault trigger
 * @flash: the flash triggers
 * @lamp: the lamp test
 * @diag: the diagnostics
 * @light: the light
 * @chips: the chips
 */
struct stp16_chain {
	struct device *dev;
	const struct stp16_part *part;
	const char *label;
	unsigned int current_ua;
	DECLARE_BITMAP(kept_at_shutdown, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(kept_in_suspend, STP16_MAX_OUTPUTS);
	unsigned int num_leds;
	struct stp16_led *leds;

	struct mutex frame_lock;	/* see above */
	struct stp16_trigger trigger;
	struct stp16_flash flash;
	struct stp16_lamp_test lamp;

	struct stp16_diag diag;
	struct stp16_light light;
	struct stp16_chips chips;
};

enum stp16_node {
	STP16_NODE_CHAIN = BIT(0),
	STP16_NODE_LED = BIT(1),
	STP16_NODE_MIX = BIT(2),	/* a multi-led */
	STP16_NODE_COLOR = BIT(3),	/* a child of that */
};

/* The properties that a probe has logged as ignored */
struct stp16_unmet {
	struct device *dev;
	const char *names[16];
	unsigned int count;
	bool overflowed;	/* the log has said that there are more */
};

static inline struct stp16_led *stp16_leds_end(const struct stp16_chain *chain)
{
	return chain->leds + chain->num_leds;
}

static inline unsigned int stp16_led_output(const struct stp16_led *led, unsigned int color)
{
	return led->mc.subled_info[color].channel;
}

/* core.c */
extern struct spi_driver stp16_driver;

/* overlay.c */
#ifdef CONFIG_OF_DYNAMIC
int stp16_overlay_init(void);
void stp16_overlay_exit(void);
#else
static inline int stp16_overlay_init(void) { return 0; }
static inline void stp16_overlay_exit(void) { }
#endif

/* parts.c */
extern const struct of_device_id stp16_of_ids[];
extern const struct spi_device_id stp16_spi_ids[];
unsigned int stp16_current_ua(const struct stp16_rext_table *table, unsigned int ohms);

/* config.c, nodes.c */
int stp16_config_read(struct stp16_chain *chain, struct spi_device *spi);
int stp16_nodes_read(struct stp16_chain *chain);
int stp16_read_optional_u32(struct device *dev, struct fwnode_handle *node,
			    const char *name, u32 min, u32 max, u32 *value);

/* unmet.c */
void stp16_unmet_check(struct stp16_unmet *unmet, struct fwnode_handle *node, enum stp16_node kind);
void stp16_unmet_log(struct stp16_unmet *unmet, struct fwnode_handle *node, const char *name,
		     const char *reason);

/* leds.c */
int stp16_leds_register(struct stp16_chain *chain);
void stp16_leds_notify(struct stp16_chain *chain, const unsigned long *outputs);
struct stp16_led *stp16_led_of(struct led_classdev *cdev);
bool stp16_led_uses(const struct stp16_led *led, const unsigned long *outputs);
void stp16_led_assign(const struct stp16_led *led, unsigned long *outputs, bool value);
void stp16_led_reserve(struct led_classdev *cdev, bool reserved);

/* names.c */
void stp16_name_check(struct device *dev, const struct led_init_data *init_data);
bool stp16_name_is_taken(struct device *dev, const struct led_init_data *init_data, int error);
void stp16_names_list(const struct stp16_chain *chain, const unsigned long *outputs, char *buf,
		      size_t size);

/* trigger.c, flash.c */
#ifdef CONFIG_LEDS_TRIGGERS
int stp16_flash_register(struct stp16_chain *chain, const char *prefix);
int stp16_trigger_register(struct stp16_chain *chain);
void stp16_trigger_set(struct stp16_trigger *trigger, bool on);
void stp16_trigger_lock_led(struct led_classdev *cdev);
void stp16_trigger_unlock_led(struct led_classdev *cdev);
#else
static inline int stp16_trigger_register(struct stp16_chain *chain) { return 0; }
static inline void stp16_trigger_set(struct stp16_trigger *trigger, bool on) { }
static inline void stp16_trigger_lock_led(struct led_classdev *cdev) { }
static inline void stp16_trigger_unlock_led(struct led_classdev *cdev) { }
#endif

/* lamp.c */
extern struct device_attribute stp16_lamp_test_attr;
void stp16_lamp_init(struct stp16_chain *chain);
void stp16_lamp_start(struct stp16_chain *chain);
void stp16_lamp_stop(struct stp16_chain *chain);

/* text.c */
bool stp16_text_is_over(const char *pos, const char *end);
void stp16_text_warn_if_cut(struct device *dev, const char *file, const char *buf, size_t count);
int stp16_text_refuse_list(const struct stp16_chain *chain, const char *file, const char *buf,
			   size_t count, int error);
int stp16_text_read_list(const struct stp16_chain *chain, const char *pos, const char *end,
			 unsigned long *outputs);

/* sysfs.c, frame.c */
extern const struct attribute_group stp16_group;
extern struct device_attribute stp16_frame_attr;

#endif
