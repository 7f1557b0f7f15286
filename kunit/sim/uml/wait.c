// SPDX-License-Identifier: GPL-2.0-only
/* Has the kernel's clock follow the board's */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/sched.h>

#include "uml.h"

/* Longer than this, a host waits for an interrupt, and other tasks run. */
#define SIM_POLL_LIMIT_NS	30000

/* In real time ndelay() is far too long, and the bus would be slower than it is said to be. */
static void sim_poll(struct sim_board *board, u64 owed)
{
	if (time_travel_mode != TT_MODE_OFF)
		ndelay(owed);
	else
		while (ktime_get_mono_fast_ns() < board->now)
			cpu_relax();
}

/* Spends @ns more, and returns when all that the board spent @since has passed. */
void sim_wait(struct sim_board *board, u64 since, unsigned int ns)
{
	ktime_t end;
	u64 owed;

	sim_board_spend(board, ns);
	owed = board->now - since;
	if (owed <= SIM_POLL_LIMIT_NS) {
		sim_poll(board, owed);
		return;
	}

	end = ktime_add_ns(ktime_get(), owed);
	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));
}
