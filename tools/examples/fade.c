// SPDX-License-Identifier: GPL-2.0-only
/*
 * fade [TIMES]: fades the first LED up and down, evenly to the eye.
 *
 *   gcc -o fade fade.c -lm
 *
 * The driver's levels are linear in light, but the eye is not: level 56 of 255 looks half as
 * bright as full. So count in what the eye sees, and raise that to the power of GAMMA.
 */

#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define BRIGHTNESS	"/sys/class/leds/stp16dp05::indicator-0/brightness"
#define FULL		255
#define GAMMA		2.2
#define STEPS		100	/* each way */
#define STEP_NS		20000000
#define SECOND_NS	1000000000

/* By the clock, so that the time of the writes does not add up */
static void wait_for_next_step(struct timespec *due)
{
	due->tv_nsec += STEP_NS;
	due->tv_sec += due->tv_nsec / SECOND_NS;
	due->tv_nsec %= SECOND_NS;
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, due, NULL);
}

int main(int argc, char **argv)
{
	int times = argc > 1 ? atoi(argv[1]) : 0;
	int led = open(BRIGHTNESS, O_WRONLY);
	struct timespec due;

	if (led < 0)
		err(1, BRIGHTNESS);

	clock_gettime(CLOCK_MONOTONIC, &due);
	for (int done = 0; argc == 1 || done < times; done++) {
		for (int step = -STEPS; step < STEPS; step++) {
			double seen = 1 - fabs((double)step / STEPS);

			/* sysfs takes each write whole, so the file can stay open. */
			if (dprintf(led, "%ld", lround(FULL * pow(seen, GAMMA))) < 0)
				err(1, BRIGHTNESS);
			wait_for_next_step(&due);
		}
	}

	return 0;
}
