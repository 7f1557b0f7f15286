/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver on a simulated board, for KUnit. Tests reach it as users do,
 * through its attributes and LED class devices, and judge by the model.
 */

#ifndef STP16_RIG_H
#define STP16_RIG_H

#include <kunit/test.h>
#include <linux/console.h>
#include <linux/leds.h>
#include <linux/sched.h>

#include "sim/uml/uml.h"

#define RIG_FULL_PPM	1000000

#define RIG_HAS_SLICES	IS_ENABLED(CONFIG_LEDS_STP16DP05_SLICE)

/* In a suite's list of cases. For a driver without slices, the list ends there. */
#ifdef CONFIG_LEDS_STP16DP05_SLICE
#define RIG_REST_NEEDS_SLICES
#else
#define RIG_REST_NEEDS_SLICES	{ },
#endif

struct rig_edit {
	__be32 *cell;
	__be32 was;
};

struct rig {
	struct kunit *test;
	const char *wiring;
	struct sim_board *board;
	struct sim_model *model;
	struct device *dev;
	unsigned int outputs;
	u8 levels[SIM_MAX_OUTPUTS];	/* what the test has asked for */
	struct rnd_state random;
	struct rnd_state strides;
	struct rig_edit edits[8];	/* of the device tree */
	unsigned int num_edits;
	struct console log_reader;
	const char *log_text;
	unsigned int log_lines;		/* that have @log_text */
	char log[512];			/* those, from the last verdict on */
	char *page;
	char expected[PAGE_SIZE];
};

/* Parameters: names of boards in boards.dts */
#define RIG_WIRINGS(name, ...)						\
	static const char *const name##_list[] = { __VA_ARGS__ };	\
	KUNIT_ARRAY_PARAM(name, name##_list, rig_describe_wiring)

#define RIG_HOSTS	"pi", "gpio"
#define RIG_DETECTING	RIG_HOSTS, "pi_pwm", "pi_enable", "gpio_pwm", "gpio_enable", "bits"
#define RIG_LE_ON_CS	"cs_bitbang", "cs_gpio", "cs_own"
#define RIG_ALL		RIG_DETECTING, "bytes", "tied", "pi_8", "gpio_8", RIG_LE_ON_CS, "cs_tied"
#define RIG_DIMMING	RIG_HOSTS, RIG_LE_ON_CS, "pi_pwm", "gpio_pwm", "bits", "bytes"

static inline void rig_describe_wiring(const char *const *wiring, char *desc)
{
	strscpy(desc, *wiring, KUNIT_PARAM_DESC_SIZE);
}

static inline const char *rig_wiring_param(struct kunit *test)
{
	return *(const char *const *)test->param_value;
}

struct rig *rig_prepare(struct kunit *test, const char *wiring, unsigned int chips);
int __must_check rig_bind(struct rig *rig);
void rig_unbind(struct rig *rig);
struct rig *rig_open(struct kunit *test, const char *wiring, unsigned int chips);
void rig_exit(struct kunit *test);
void rig_set_cell(struct rig *rig, const char *name, unsigned int cell, u32 value);
void rig_restore_tree(struct rig *rig);
void rig_count_log(struct rig *rig, const char *text);

int __must_check rig_write(struct rig *rig, const char *file, const char *text);
const char *rig_read(struct rig *rig, const char *file);
struct led_classdev *rig_led(struct rig *rig, unsigned int output);
const char *rig_read_led(struct rig *rig, unsigned int output, const char *file);
int __must_check rig_write_led(struct rig *rig, unsigned int output, const char *file,
			       const char *text);
int __must_check rig_set(struct rig *rig, unsigned int output, unsigned int brightness);
int __must_check rig_write_levels(struct rig *rig);
void rig_set_dimmer(struct rig *rig, unsigned int dimmer);
bool rig_has_pwm(struct rig *rig);
bool rig_can_scan(struct rig *rig);
unsigned int rig_random(struct rig *rig, unsigned int below);
unsigned int rig_stride(struct rig *rig);
void rig_sleep_us(unsigned int us);
void rig_watch_with_jitter(struct rig *rig, unsigned int ms, unsigned int jitter_us);
struct task_struct *rig_thread(struct rig *rig);

static inline void rig_set_property(struct rig *rig, const char *name, u32 value)
{
	rig_set_cell(rig, name, 0, value);
}

static inline const char *rig_read_fault(struct rig *rig, unsigned int output)
{
	return rig_read_led(rig, output, "fault");
}

static inline void rig_watch(struct rig *rig, unsigned int ms)
{
	rig_watch_with_jitter(rig, ms, 0);
}

static inline unsigned long rig_thread_wakeups(struct rig *rig)
{
	return rig_thread(rig)->nvcsw;
}

bool rig_shows_levels(struct rig *rig);
const char *rig_true_line(struct rig *rig);
void rig_scan(struct rig *rig);
void rig_assert_scan(struct rig *rig, const char *line);
void rig_assert_protocol(struct rig *rig);

#endif
