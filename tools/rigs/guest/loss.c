// SPDX-License-Identifier: GPL-2.0-only
/*
 * loss MS: computes for that long, and prints how much of the time it lost to other tasks and
 * to interrupts, in millionths. The scheduler's counts would give it the interrupts' time.
 */

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* The quickest round is taken to be one that lost nothing. */
int main(int argc, char **argv)
{
	long long start = 0, last = 0, now, quickest = 0, rounds = -1, ns;

	if (argc != 2 || atoi(argv[1]) <= 0)
		errx(2, "usage: loss MS");

	ns = atoi(argv[1]) * 1000000LL;
	do {
		struct timespec clock;

		/* QEMU charges the board for these like any others, but has no work to do. */
		asm volatile(".rept 20000\n nop\n .endr");
		clock_gettime(CLOCK_MONOTONIC, &clock);
		now = clock.tv_sec * 1000000000LL + clock.tv_nsec;

		if (!++rounds)
			start = now;
		else if (!quickest || now - last < quickest)
			quickest = now - last;
		last = now;
	} while (now - start < ns);

	printf("%lld\n", 1000000 - rounds * quickest * 1000000 / (now - start));

	return 0;
}
