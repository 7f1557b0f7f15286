// SPDX-License-Identifier: GPL-2.0-only
/* Prints the rate of the time stamp counter. */

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static double now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(void)
{
	double start_ms = now_ms();
	unsigned long long start = __builtin_ia32_rdtsc();

	usleep(200000);
	printf("%.0f\n", (__builtin_ia32_rdtsc() - start) / (now_ms() - start_ms));

	return 0;
}
