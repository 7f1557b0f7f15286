// SPDX-License-Identifier: GPL-2.0-only
/* The board in debugfs, for the shell. Documentation/leds/stp16dp05/testing.rst lists the files. */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "board.h"

static const char *const sim_miso_names[] = { "wired", "low", "high", "floating" };

static int set_fault(struct sim_board *board, unsigned int output, const char *name)
{
	int fault = match_string(sim_fault_names, SIM_FAULTS, name);

	if (fault < 0 || output >= sim_model_outputs(&board->model))
		return -EINVAL;

	sim_board_look(board);
	board->model.fault[output] = fault;

	return 0;
}

/* Cuts the wire on @pin and mends any other, or mends all for a @pin of -1. */
static void cut_wire(struct sim_board *board, int pin)
{
	sim_board_sync(board);
	if (pin < 0)
		board->miswiring.kind = SIM_WIRE_GOOD;
	else
		board->miswiring = (struct sim_miswiring){ .kind = SIM_WIRE_CUT, .pin = pin };
	sim_board_route(board);
}

/* The result is wrong in every other window: on this @output, or all zeros for SIM_MAX_OUTPUTS. */
static void set_glitch(struct sim_model *model, unsigned int output)
{
	model->bad_output = output;
	model->bad_window = 2;
	model->bad_window_every = 2;
}

static int run_command(struct sim_board *board, const char *line)
{
	struct sim_model *model = &board->model;
	unsigned int n, percent;
	char word[16];
	int pin, ret;

	if (sscanf(line, "fault %u %15s", &n, word) == 2)
		return set_fault(board, n, word);

	if (sscanf(line, "sdo %15s", word) == 1) {
		ret = match_string(sim_miso_names, ARRAY_SIZE(sim_miso_names), word);
		if (ret < 0)
			return ret;
		board->miso = ret;
	} else if (sscanf(line, "cut %d", &pin) == 1 && pin <= SIM_PIN_MISO) {
		cut_wire(board, pin);
	} else if (sysfs_streq(line, "mark")) {
		sim_board_mark(board);
	} else if (sscanf(line, "chips %u", &n) == 1 && n && n <= SIM_MAX_CHIPS) {
		sim_board_look(board);
		model->num_chips = n;
		sim_board_mark(board);
	} else if (sscanf(line, "watch %u", &n) == 1) {
		model->watched = n;
		sim_board_mark(board);
	} else if (sscanf(line, "readings %u", &n) == 1 && n < SIM_READINGS) {
		model->readings = n;
	} else if (sscanf(line, "bias %u", &n) == 1 && n < SIM_BIASES) {
		board->bias = n;
	} else if (sscanf(line, "sag %u", &n) == 1) {
		model->sag_above = n;
	} else if (sscanf(line, "flip %u", &n) == 1 && n < sim_model_outputs(model)) {
		sim_board_sync(board);
		sim_model_flip_latch(model, n, board->now);
		sim_board_route(board);
	} else if (sysfs_streq(line, "brown-out")) {
		sim_board_sync(board);
		sim_model_brown_out(model, board->now);
		sim_board_route(board);
	} else if (sscanf(line, "glitch %u", &n) == 1 && n < SIM_MAX_OUTPUTS) {
		set_glitch(model, n);
	} else if (sysfs_streq(line, "glitch all")) {
		set_glitch(model, SIM_MAX_OUTPUTS);
	} else if (sscanf(line, "loose %u %u", &n, &percent) == 2 && n < SIM_MAX_OUTPUTS) {
		__set_bit(n, model->loose);
		model->loose_percent = percent;
	} else if (sscanf(line, "noise %u", &n) == 1) {
		board->miso_noise = n;
	} else if (sysfs_streq(line, "break-pwm")) {
		board->failure = (struct sim_failure){ SIM_CALL_PWM, 0, UINT_MAX, -EIO };
	} else if (sscanf(line, "stall %u", &n) == 1) {
		board->latch_stall_us = n * USEC_PER_MSEC;
	} else if (sysfs_streq(line, "calm")) {
		board->latch_stall_us = 0;
		board->failure.count = 0;
		board->miso_noise = 0;
		model->bad_window = 0;
		bitmap_zero(model->loose, SIM_MAX_OUTPUTS);
		model->loose_percent = 0;
		for (n = 0; n < SIM_MAX_CHIPS; n++)
			model->chips[n].deaf = false;
	} else if (sscanf(line, "deaf %u", &n) == 1 && n < SIM_MAX_CHIPS) {
		model->chips[n].deaf = true;
	} else if (sysfs_streq(line, "forgive")) {
		memset(model->violations, 0, sizeof(model->violations));
	} else {
		return -EINVAL;
	}

	return 0;
}

static int start_trace(struct sim_board *board)
{
	struct sim_trace *trace = board->trace ?: vmalloc(sizeof(*trace));

	if (!trace)
		return -ENOMEM;

	guard(raw_spinlock_irqsave)(&sim_lock);
	sim_board_sync(board);
	sim_trace_start(trace, &board->model, board->now);
	board->trace = trace;

	return 0;
}

int sim_meter_start(struct sim_board *board)
{
	struct sim_meter *meter = board->meter ?: vmalloc(sizeof(*meter));

	if (!meter)
		return -ENOMEM;

	guard(raw_spinlock_irqsave)(&sim_lock);
	sim_board_sync(board);
	meter->len = 0;
	board->meter = meter;
	board->metering = true;
	sim_board_route(board);

	return 0;
}
EXPORT_SYMBOL_GPL(sim_meter_start);

static int lose_transfers(struct sim_board *board, const char *name, unsigned int one_in,
			  unsigned int spacing)
{
	struct device *dev = bus_find_device_by_name(&spi_bus_type, NULL, name);
	int ret;

	if (!dev)
		return -ENODEV;

	ret = sim_failure_attach(board, to_spi_device(dev)->controller);
	put_device(dev);
	board->failure = (struct sim_failure){ SIM_CALL_SPI, 0, UINT_MAX, -EIO, one_in, spacing };

	return ret;
}

static ssize_t control_write(struct file *file, const char __user *user, size_t count, loff_t *pos)
{
	struct sim_board *board = file->private_data;
	char *line = memdup_user_nul(user, count);
	unsigned int n;
	char name[16];
	int ret;

	if (IS_ERR(line))
		return PTR_ERR(line);

	if (sysfs_streq(line, "trace")) {
		ret = start_trace(board);
	} else if (sysfs_streq(line, "meter")) {
		ret = sim_meter_start(board);
	} else if (sscanf(line, "lose %15s %u", name, &n) == 2 && n) {
		ret = lose_transfers(board, name, n, 0);
	} else if (sscanf(line, "drop %15s %u", name, &n) == 2 && n) {
		ret = lose_transfers(board, name, 0, n - 1);
	} else {
		guard(raw_spinlock_irqsave)(&sim_lock);
		ret = run_command(board, line);
	}
	kfree(line);

	return ret ?: count;
}

static const struct file_operations control_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = control_write,
};

static int outputs_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	const struct sim_model *model = &board->model;
	unsigned int i;

	guard(raw_spinlock_irqsave)(&sim_lock);
	sim_board_look(board);
	seq_puts(file, "output latch fault ppm lit_ns longest_dark_ns blinks switch_ons\n");
	for (i = 0; i < sim_model_outputs(model); i++)
		seq_printf(file, "%u %d %s %u %llu %llu %u %u\n", i, sim_model_latched(model, i),
			   sim_fault_names[model->fault[i]], sim_board_light_ppm(board, i),
			   model->light[i].lit_ns,
			   sim_light_longest_dark(&model->light[i], board->now),
			   model->light[i].blinks, model->light[i].switch_ons);

	return 0;
}

/* With room for all at once: each new try would stall the light that is being measured. */
static int outputs_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, outputs_show, inode->i_private, SZ_128K);
}

static const struct file_operations outputs_fops = {
	.owner = THIS_MODULE,
	.open = outputs_open,
	.read = seq_read,
	.release = single_release,
};

static int state_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	const struct sim_model *model = &board->model;
	DECLARE_BITMAP(latched, SIM_MAX_OUTPUTS) = { };
	DECLARE_BITMAP(shone, SIM_MAX_OUTPUTS) = { };
	unsigned int i, outputs = sim_model_outputs(model);

	guard(raw_spinlock_irqsave)(&sim_lock);
	sim_board_look(board);
	for (i = 0; i < outputs; i++) {
		__assign_bit(i, latched, sim_model_latched(model, i));
		__assign_bit(i, shone, model->light[i].lit_ns);
	}

	seq_printf(file, "mode %s\n", model->detecting ? "detection" : "normal");
	seq_printf(file, "vdd %d\nvled %d\n", model->powered, model->led_supply);
	seq_printf(file, "latched %*pbl\nshone %*pbl\n", outputs, latched, outputs, shone);
	seq_printf(file, "elapsed_ns %llu\n", board->now - model->marked_at);
	seq_printf(file, "clocks %u\nlatches %u\n", model->clocks, model->latches);
	seq_printf(file, "keys %u\nwindows %u\n", model->keys, model->windows);
	seq_printf(file, "power_ups %u\n", model->power_ups);
	seq_printf(file, "bus_ns %llu\n", board->bus_ns);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(state);

static int violations_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	unsigned int i;

	guard(raw_spinlock_irqsave)(&sim_lock);
	for (i = 0; i < SIM_VIOLATIONS; i++)
		if (board->model.violations[i])
			seq_printf(file, "%s: %s, %u times\n", dev_name(board->dev),
				   sim_violation_names[i], board->model.violations[i]);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(violations);

static int trace_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;

	return board->trace ? sim_trace_show(file, board->trace) : -ENODATA;
}
DEFINE_SHOW_ATTRIBUTE(trace);

/* The first read ends the measurement, with a dark event. */
static ssize_t meter_read(struct file *file, char __user *user, size_t count, loff_t *pos)
{
	struct sim_board *board = file->private_data;
	struct sim_meter *meter = board->meter;

	if (!meter)
		return -ENODATA;

	scoped_guard(raw_spinlock_irqsave, &sim_lock) {
		sim_board_sync(board);
		if (board->metering)
			meter->events[meter->len++] = (struct sim_meter_event){ board->now };
		board->metering = false;
	}
	if (meter->len == SIM_METER_EVENTS)
		return -EOVERFLOW;

	return simple_read_from_buffer(user, count, pos, meter->events,
				       meter->len * sizeof(*meter->events));
}

static const struct file_operations meter_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = meter_read,
};

/*
 * At shutdown no program is left to look. So if the meter runs, the log gets each
 * output's level since the mark, and the longest time for which it stood at full light.
 */
void sim_control_last_look(struct sim_board *board)
{
	unsigned int i;

	sim_board_look(board);
	for (i = 0; board->metering && i < board->model.width; i++)
		dev_info(board->dev, "after shutdown, output %u gives %u and stood for %llu ns\n",
			 i, DIV_ROUND_CLOSEST(sim_board_light_ppm(board, i) * 255, SIM_FULL_PPM),
			 sim_meter_longest_above(board->meter, i, SIM_FULL_PPM - 1, board->now));
}

static void free_instruments(void *data)
{
	struct sim_board *board = data;

	vfree(board->trace);
	vfree(board->meter);
}

static void remove_files(void *dir)
{
	debugfs_remove(dir);
}

int sim_control_register(struct sim_board *board)
{
	int ret = devm_add_action(board->dev, free_instruments, board);
	struct dentry *dir;

	if (ret)
		return ret;

	dir = debugfs_create_dir(dev_name(board->dev), NULL);
	board->debugfs = dir;
	debugfs_create_file("control", 0200, dir, board, &control_fops);
	debugfs_create_file("outputs", 0400, dir, board, &outputs_fops);
	debugfs_create_file("state", 0400, dir, board, &state_fops);
	debugfs_create_file("violations", 0400, dir, board, &violations_fops);
	debugfs_create_file("trace.vcd", 0400, dir, board, &trace_fops);
	debugfs_create_file("meter", 0400, dir, board, &meter_fops);

	return devm_add_action_or_reset(board->dev, remove_files, dir);
}
