// SPDX-License-Identifier: GPL-2.0-only
/* A real-time thread, above the driver's, that takes 300 us about every 2 ms */

#include <err.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

int main(void)
{
	struct sched_param param = { .sched_priority = 80 };
	long long end;

	if (sched_setscheduler(0, SCHED_FIFO, &param))
		err(2, "SCHED_FIFO");

	for (;;) {
		usleep(1500 + rand() % 400);
		for (end = now_us() + 300; now_us() < end;)
			;
	}
}
