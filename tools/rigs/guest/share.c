// SPDX-License-Identifier: GPL-2.0-only
/*
 * share MS PID...: watches those processes for that long. For each, it prints
 * the least, mean and most of one CPU that it had in any 100 ms, in millionths.
 */

#include <err.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define SAMPLE_US	1000
#define WINDOW_NS	100000000
#define MAX_SAMPLES	60000
#define MAX_PIDS	2

/* The time, then each process's CPU time */
static long long samples[MAX_SAMPLES][1 + MAX_PIDS];

static long long read_ns(clockid_t clock)
{
	struct timespec now;

	if (clock_gettime(clock, &now))
		err(2, "clock_gettime");

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static long long ppm(int column, int from, int to)
{
	return (samples[to][column] - samples[from][column]) * 1000000 /
	       (samples[to][0] - samples[from][0]);
}

static void print_shares(int column, int count)
{
	long long share, least = 1000000, most = 0;
	int from, to = 0;

	for (from = 0; from < count; from++) {
		while (to < count && samples[to][0] < samples[from][0] + WINDOW_NS)
			to++;
		if (to == count)
			break;

		share = ppm(column, from, to);
		least = share < least ? share : least;
		most = share > most ? share : most;
	}

	printf("%lld %lld %lld\n", least, ppm(column, 0, count - 1), most);
}

int main(int argc, char **argv)
{
	/* Above everything that it watches */
	struct sched_param param = { .sched_priority = 90 };
	clockid_t clocks[1 + MAX_PIDS] = { CLOCK_MONOTONIC };
	int i, count, wanted = argc > 2 ? atoi(argv[1]) * 1000 / SAMPLE_US : 0;

	if (wanted <= 0 || wanted > MAX_SAMPLES || argc > 2 + MAX_PIDS)
		errx(2, "usage: share MS PID [PID]");
	for (i = 2; i < argc; i++)
		if (clock_getcpuclockid(atoi(argv[i]), &clocks[i - 1]))
			errx(2, "no process %s", argv[i]);
	if (sched_setscheduler(0, SCHED_FIFO, &param))
		err(2, "SCHED_FIFO");

	for (count = 0; count < wanted; count++) {
		for (i = 0; i < argc - 1; i++)
			samples[count][i] = read_ns(clocks[i]);
		usleep(SAMPLE_US);
	}

	for (i = 1; i < argc - 1; i++)
		print_shares(i, count);

	return 0;
}
