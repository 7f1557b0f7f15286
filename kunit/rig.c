// SPDX-License-Identifier: GPL-2.0-only
/* Binds the driver to a simulated board, and reaches its files and LEDs for the tests */

#include <linux/delay.h>
#include <linux/jhash.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/sched/signal.h>

#include "rig.h"

static unsigned int sample;
module_param(sample, uint, 0444);
MODULE_PARM_DESC(sample, "A seed with which long loops run about one round in 16; 0 for all");

/* How many rounds a long loop moves on: one, unless this run is a sample */
unsigned int rig_stride(struct rig *rig)
{
	return sample ? 1 + prandom_u32_state(&rig->strides) % 31 : 1;
}
EXPORT_SYMBOL_GPL(rig_stride);

static int has_label(struct device *dev, const void *label)
{
	return device_property_match_string(dev, "label", label) >= 0;
}

/* Edits the live tree in place, until the test ends or calls rig_restore_tree(). */
void rig_set_cell(struct rig *rig, const char *name, unsigned int cell, u32 value)
{
	struct property *property = of_find_property(rig->dev->of_node, name, NULL);
	__be32 *at;

	KUNIT_ASSERT_NOT_NULL(rig->test, property);
	KUNIT_ASSERT_LT(rig->test, rig->num_edits, ARRAY_SIZE(rig->edits));
	at = (__be32 *)property->value + cell;
	if (!rig->num_edits || rig->edits[rig->num_edits - 1].cell != at)
		rig->edits[rig->num_edits++] = (struct rig_edit){ at, *at };
	*at = cpu_to_be32(value);
}
EXPORT_SYMBOL_GPL(rig_set_cell);

/* Undoes all edits but the first, which is the chain's length. */
void rig_restore_tree(struct rig *rig)
{
	while (rig->num_edits > 1) {
		struct rig_edit *edit = &rig->edits[--rig->num_edits];

		*edit->cell = edit->was;
	}
}
EXPORT_SYMBOL_GPL(rig_restore_tree);

static void read_log(struct console *console, const char *text, unsigned int len)
{
	struct rig *rig = container_of(console, struct rig, log_reader);
	size_t used;

	if (!strnstr(text, rig->log_text, len))
		return;

	rig->log_lines++;
	used = strnstr(text, "diagnostics:", len) ? 0 : strlen(rig->log);
	scnprintf(rig->log + used, sizeof(rig->log) - used, "%.*s", len, text);
}

/* Counts from zero. Only lines that reach the console count: boot with ignore_loglevel. */
void rig_count_log(struct rig *rig, const char *text)
{
	bool first = !rig->log_text;

	rig->log_text = text;
	if (first) {
		rig->log_reader = (struct console){
			.name = "rig", .write = read_log, .flags = CON_ENABLED, .index = -1,
		};
		register_console(&rig->log_reader);
	}
	rig->log_lines = 0;
}
EXPORT_SYMBOL_GPL(rig_count_log);

void rig_unbind(struct rig *rig)
{
	device_release_driver(rig->dev);
	memset(rig->levels, 0, sizeof(rig->levels));
}
EXPORT_SYMBOL_GPL(rig_unbind);

int rig_bind(struct rig *rig)
{
	struct device_driver *driver = driver_find("leds-stp16dp05", &spi_bus_type);

	KUNIT_ASSERT_NOT_NULL(rig->test, driver);

	return device_driver_attach(driver, rig->dev);
}
EXPORT_SYMBOL_GPL(rig_bind);

/* Checks the protocol and unbinds. A suite's .exit; also run between boards. */
void rig_exit(struct kunit *test)
{
	struct rig *rig = test->priv;
	unsigned int i;

	if (!rig || !rig->dev)
		return;

	rig->board->failure.count = 0;
	rig_unbind(rig);
	rig_restore_tree(rig);
	for (i = 0; i < SIM_VIOLATIONS; i++)
		KUNIT_EXPECT_EQ_MSG(test, rig->model->violations[i], 0, "%s: %s", rig->wiring,
				    sim_violation_names[i]);

	if (rig->log_text)
		unregister_console(&rig->log_reader);
	free_page((unsigned long)rig->page);
	put_device(rig->dev);
	put_device(rig->board->dev);
	kunit_kfree(test, rig);
	test->priv = NULL;
}
EXPORT_SYMBOL_GPL(rig_exit);

/* A board with fresh chips and no driver. It replaces the test's last one. */
struct rig *rig_prepare(struct kunit *test, const char *wiring, unsigned int chips)
{
	struct device *board_dev;
	struct rig *rig;

	rig_exit(test);
	rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->test = test;
	rig->wiring = wiring;
	prandom_seed_state(&rig->random, chips);
	prandom_seed_state(&rig->strides, jhash(wiring, strlen(wiring), sample + chips));

	snprintf(rig->expected, sizeof(rig->expected), "sim-%s", wiring);
	board_dev = bus_find_device_by_name(&platform_bus_type, NULL, rig->expected);
	KUNIT_ASSERT_NOT_NULL_MSG(test, board_dev, "boot with dtb= and boards.dts");
	rig->board = dev_get_drvdata(board_dev);
	KUNIT_ASSERT_NOT_NULL(test, rig->board);
	rig->model = &rig->board->model;

	rig->dev = bus_find_device(&spi_bus_type, NULL, wiring, has_label);
	KUNIT_ASSERT_NOT_NULL(test, rig->dev);
	test->priv = rig;
	rig->page = (char *)get_zeroed_page(GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, rig->page);

	rig_unbind(rig);
	rig_set_property(rig, "#daisy-chained-devices", chips);
	sim_gpio_set_controller(rig->board, SIM_STRICT);
	sim_board_replace_chips(rig->board, chips, rig->model->width);
	KUNIT_ASSERT_EQ(test, sim_failure_attach(rig->board, to_spi_device(rig->dev)->controller),
			0);
	rig->outputs = sim_model_outputs(rig->model);

	return rig;
}
EXPORT_SYMBOL_GPL(rig_prepare);

struct rig *rig_open(struct kunit *test, const char *wiring, unsigned int chips)
{
	struct rig *rig = rig_prepare(test, wiring, chips);

	KUNIT_ASSERT_EQ(test, rig_bind(rig), 0);

	return rig;
}
EXPORT_SYMBOL_GPL(rig_open);

static struct device_attribute *find_file(struct rig *rig, struct device *dev, const char *file)
{
	struct kernfs_node *node = sysfs_get_dirent(dev->kobj.sd, file);
	struct attribute *attr;

	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, node, "no file %s", file);
	attr = node->priv;
	sysfs_put(node);

	return container_of(attr, struct device_attribute, attr);
}

static const char *read_file(struct rig *rig, struct device *dev, const char *file)
{
	struct device_attribute *attr = find_file(rig, dev, file);
	ssize_t len = attr->show(dev, attr, rig->page);

	KUNIT_ASSERT_GT(rig->test, len, 0);
	KUNIT_ASSERT_EQ(rig->test, rig->page[len - 1], '\n');
	rig->page[len - 1] = '\0';

	return rig->page;
}

/* The line without its newline, valid until the next read */
const char *rig_read(struct rig *rig, const char *file)
{
	return read_file(rig, rig->dev, file);
}
EXPORT_SYMBOL_GPL(rig_read);

static int write_file(struct rig *rig, struct device *dev, const char *file, const char *text)
{
	struct device_attribute *attr = find_file(rig, dev, file);

	return min_t(ssize_t, attr->store(dev, attr, text, strlen(text)), 0);
}

int rig_write(struct rig *rig, const char *file, const char *text)
{
	return write_file(rig, rig->dev, file, text);
}
EXPORT_SYMBOL_GPL(rig_write);

struct led_classdev *rig_led(struct rig *rig, unsigned int output)
{
	struct device *dev;
	char name[64];

	snprintf(name, sizeof(name), "%s::indicator-%u", rig->wiring, output);
	dev = device_find_child_by_name(rig->dev, name);
	KUNIT_ASSERT_NOT_NULL_MSG(rig->test, dev, "no LED %s", name);
	put_device(dev);

	return dev_get_drvdata(dev);
}
EXPORT_SYMBOL_GPL(rig_led);

const char *rig_read_led(struct rig *rig, unsigned int output, const char *file)
{
	return read_file(rig, rig_led(rig, output)->dev, file);
}
EXPORT_SYMBOL_GPL(rig_read_led);

int rig_write_led(struct rig *rig, unsigned int output, const char *file, const char *text)
{
	return write_file(rig, rig_led(rig, output)->dev, file, text);
}
EXPORT_SYMBOL_GPL(rig_write_led);

int rig_set(struct rig *rig, unsigned int output, unsigned int brightness)
{
	rig->levels[output] = brightness;

	return led_set_brightness_sync(rig_led(rig, output), brightness);
}
EXPORT_SYMBOL_GPL(rig_set);

int rig_write_levels(struct rig *rig)
{
	unsigned int i;

	for (i = 0; i < rig->outputs; i++)
		sprintf(rig->page + 2 * i, "%02x", rig->levels[i]);

	return rig_write(rig, "frame", rig->page);
}
EXPORT_SYMBOL_GPL(rig_write_levels);

void rig_set_dimmer(struct rig *rig, unsigned int dimmer)
{
	char text[8];

	snprintf(text, sizeof(text), "%u", dimmer);
	KUNIT_ASSERT_EQ(rig->test, rig_write(rig, "dimmer", text), 0);
}
EXPORT_SYMBOL_GPL(rig_set_dimmer);

bool rig_has_pwm(struct rig *rig)
{
	return device_property_present(rig->dev, "pwms");
}
EXPORT_SYMBOL_GPL(rig_has_pwm);

bool rig_can_scan(struct rig *rig)
{
	return !str_has_prefix(rig_read(rig, "diagnostics"), "unsupported");
}
EXPORT_SYMBOL_GPL(rig_can_scan);

unsigned int rig_random(struct rig *rig, unsigned int below)
{
	return prandom_u32_state(&rig->random) % below;
}
EXPORT_SYMBOL_GPL(rig_random);

void rig_sleep_us(unsigned int us)
{
	usleep_range(us, us + 1);
}
EXPORT_SYMBOL_GPL(rig_sleep_us);

/*
 * Measures for @ms, once the PWM has taken up the last change. For jitter the
 * test keeps the CPU, and lets other threads run only every so often.
 */
void rig_watch_with_jitter(struct rig *rig, unsigned int ms, unsigned int jitter_us)
{
	ktime_t end;

	rig_sleep_us(100);
	sim_board_mark(rig->board);
	end = ktime_add_ms(ktime_get(), ms);

	if (!jitter_us)
		rig_sleep_us(ms * USEC_PER_MSEC);
	while (ktime_before(ktime_get(), end)) {
		udelay(1 + rig_random(rig, jitter_us ?: 1));
		cond_resched();
	}

	sim_board_look(rig->board);
}
EXPORT_SYMBOL_GPL(rig_watch_with_jitter);

/* The driver's thread for this chain */
struct task_struct *rig_thread(struct rig *rig)
{
	struct task_struct *task, *found = NULL;
	char name[TASK_COMM_LEN];

	snprintf(name, sizeof(name), "stp16/%.9s", dev_name(rig->dev));
	rcu_read_lock();
	for_each_process(task)
		if (!strcmp(task->comm, name))
			found = task;
	rcu_read_unlock();
	KUNIT_ASSERT_NOT_NULL(rig->test, found);

	return found;
}
EXPORT_SYMBOL_GPL(rig_thread);

/* Whether the chips are in normal mode and show @levels, all 0 or one other level */
bool rig_shows_levels(struct rig *rig)
{
	unsigned int i, outputs = min(rig->outputs, sim_model_outputs(rig->model));

	rig_watch(rig, 1);

	for (i = 0; i < outputs; i++) {
		int wanted = rig->levels[i] * RIG_FULL_PPM / 255;
		int ppm = sim_board_light_ppm(rig->board, i);

		if (sim_model_latched(rig->model, i) != !!wanted ||
		    (rig->model->fault[i] == SIM_GOOD && abs(ppm - wanted) > RIG_FULL_PPM / 200)) {
			kunit_info(rig->test, "output %u gives %d ppm, not %d\n", i, ppm, wanted);
			return false;
		}
	}

	return !rig->model->detecting;
}
EXPORT_SYMBOL_GPL(rig_shows_levels);

/* What a scan of every output must say */
const char *rig_true_line(struct rig *rig)
{
	DECLARE_BITMAP(faulty, SIM_MAX_OUTPUTS) = { };
	unsigned int i;

	for (i = 0; i < rig->outputs; i++)
		__assign_bit(i, faulty, rig->model->fault[i] != SIM_GOOD);
	if (bitmap_empty(faulty, rig->outputs))
		return "ok";

	snprintf(rig->expected, sizeof(rig->expected), "fault %*pbl", rig->outputs, faulty);

	return rig->expected;
}
EXPORT_SYMBOL_GPL(rig_true_line);

void rig_assert_protocol(struct rig *rig)
{
	unsigned int i;

	for (i = 0; i < SIM_VIOLATIONS; i++)
		KUNIT_ASSERT_EQ_MSG(rig->test, rig->model->violations[i], 0, "%s, readings %#x: %s",
				    rig->wiring, rig->model->readings, sim_violation_names[i]);
}
EXPORT_SYMBOL_GPL(rig_assert_protocol);

/* Scans, with whatever result. The write must end as the line in "diagnostics" says. */
void rig_scan(struct rig *rig)
{
	int ret = rig_write(rig, "scan", "1");
	const char *line = rig_read(rig, "diagnostics");
	int expected = 0;

	if (str_has_prefix(line, "error"))
		expected = -EIO;
	else if (str_has_prefix(line, "unsupported"))
		expected = -EOPNOTSUPP;

	KUNIT_ASSERT_EQ_MSG(rig->test, ret, expected, "%s: %s", rig->wiring, line);
}
EXPORT_SYMBOL_GPL(rig_scan);

void rig_assert_scan(struct rig *rig, const char *line)
{
	rig_scan(rig);
	KUNIT_ASSERT_STREQ_MSG(rig->test, rig_read(rig, "diagnostics"), line, "%s, readings %#x",
			       rig->wiring, rig->model->readings);
	KUNIT_ASSERT_FALSE(rig->test, rig->model->detecting);
	rig_assert_protocol(rig);
}
EXPORT_SYMBOL_GPL(rig_assert_scan);

MODULE_DESCRIPTION("The STP16DP05 driver on a simulated board, for KUnit");
MODULE_LICENSE("GPL");
