// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an eye sees of a board that runs in real time, for tools/sim.
 *
 * The host may stop User-Mode Linux at any moment, and a long system call keeps its only
 * CPU. The slice that shows then stands for as long, which is no doing of the driver's.
 * So a thread ticks, and while a tick is overdue the board counts neither light nor time.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/sizes.h>

#include "uml.h"

#define SIM_TICK_US		500
#define SIM_OVERDUE_US		750

/* The file "eye" has this, then each output's lit_ns, and then a byte for each one's fault. */
struct sim_eye_head {
	u64 seen_ns;
	u64 stalled_ns;
	u32 latches;
	s32 cut_pin;	/* or -1 */
};

static int sim_eye_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	const struct sim_model *model = &board->model;
	unsigned int i, outputs = sim_model_outputs(model);
	struct sim_eye_head head;

	sim_board_look(board);
	head = (struct sim_eye_head){
		.seen_ns = board->now - board->stalled_ns,
		.stalled_ns = board->stalled_ns,
		.latches = model->latches,
		.cut_pin = board->miswiring.kind == SIM_WIRE_CUT ? board->miswiring.pin : -1,
	};

	seq_write(file, &head, sizeof(head));
	for (i = 0; i < outputs; i++)
		seq_write(file, &model->light[i].lit_ns, sizeof(model->light[i].lit_ns));
	seq_write(file, model->fault, outputs);

	return 0;
}

static int sim_eye_open(struct inode *inode, struct file *file)
{
	return single_open_size(file, sim_eye_show, inode->i_private, SZ_16K);
}

static const struct file_operations sim_eye_fops = {
	.owner = THIS_MODULE,
	.open = sim_eye_open,
	.read = seq_read,
	.release = single_release,
};

static int sim_eye_tick(void *data)
{
	struct sim_board *board = data;

	while (!kthread_should_stop()) {
		sim_board_sync(board);
		board->stalled_from = board->now + SIM_OVERDUE_US * NSEC_PER_USEC;
		usleep_range_state(SIM_TICK_US, SIM_TICK_US, TASK_IDLE);
	}

	return 0;
}

static void sim_eye_stop(void *thread)
{
	kthread_stop(thread);
}

/* Call after sim_control_register(). */
int sim_eye_register(struct sim_board *board)
{
	struct task_struct *thread;

	if (!device_property_read_bool(board->dev, "sim,real-time"))
		return 0;

	debugfs_create_file("eye", 0400, board->debugfs, board, &sim_eye_fops);

	thread = kthread_run(sim_eye_tick, board, "sim-eye");
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	sched_set_fifo(thread);

	return devm_add_action_or_reset(board->dev, sim_eye_stop, thread);
}
