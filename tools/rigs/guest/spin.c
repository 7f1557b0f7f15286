// SPDX-License-Identifier: GPL-2.0-only
/*
 * spin: an ordinary program that only computes.
 * spin US: a real-time thread above the driver's, which runs that long and rests 1.7 ms.
 */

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

/* QEMU charges the board for these like any others, but has no work to do for them. */
static void pass_instructions(void)
{
	asm volatile(".rept 500\n nop\n .endr");
}

int main(int argc, char **argv)
{
	struct sched_param param = { .sched_priority = 80 };
	long long end;

	if (argc > 2)
		errx(2, "usage: spin [US]");
	while (argc == 1)
		pass_instructions();

	if (sched_setscheduler(0, SCHED_FIFO, &param))
		err(2, "SCHED_FIFO");

	for (;;) {
		usleep(1500 + rand() % 400);
		for (end = now_us() + atoi(argv[1]); now_us() < end;)
			pass_instructions();
	}
}
