// SPDX-License-Identifier: GPL-2.0-only
/* Prints how late a real-time thread's timer was at worst, in ns, over two seconds. */

#include <err.h>
#include <sched.h>
#include <stdio.h>
#include <time.h>

#define SLEEP_NS	97000
#define SLEEPS		20000

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(void)
{
	struct sched_param param = { .sched_priority = 90 };
	struct timespec pause = { .tv_nsec = SLEEP_NS };
	long long due, late, worst = 0;
	int i;

	if (sched_setscheduler(0, SCHED_FIFO, &param))
		err(2, "SCHED_FIFO");

	for (i = 0; i < SLEEPS; i++) {
		due = now_ns() + SLEEP_NS;
		nanosleep(&pause, NULL);
		late = now_ns() - due;
		worst = late > worst ? late : worst;
	}
	printf("%lld\n", worst);

	return 0;
}
