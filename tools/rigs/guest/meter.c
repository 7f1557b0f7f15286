// SPDX-License-Identifier: GPL-2.0-only
/*
 * meter BOARD WHAT OUTPUT ...: reads the board's light meter, and prints
 * "count least median most" of:
 *
 *   light OUTPUT US     the light in a window that long, in millionths
 *   gaps OUTPUT         the time that each burst of dark takes from a steady LED, in ns
 *   flashes OUTPUT      the light of each burst, in ns
 *   stands OUTPUT       each time for which it stands at full light, in ns
 *   darks OUTPUT        each time for which it is dark, but for the first 0.2 s, in ns
 *   last OUTPUT         the time from the start to the end of its last light, in ns
 *   writes OUTPUT FILE  the time from a write that it makes to FILE to the latch, in ns
 *   waits OUTPUT FILE   the same from when the write was due, as one CPU may not let it start
 *
 * meter BOARD latches: prints what chip 0 has latched, in turn, in hex.
 */

#include <err.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "sim/meter.h"

#define FULL_PPM	1000000
#define WRITES		400

/* A burst ends after this long a rest, which is more than a scan takes between its steps. */
#define REST_NS		12000000

/* Starting the meter holds the slices up. A dim LED can be dark this long to pay for that. */
#define SETTLE_NS	200000000

static struct sim_meter meter;
static double light_before[SIM_METER_EVENTS];
static long long figures[2 * SIM_METER_EVENTS];
static unsigned int count, output;

static void read_meter(const char *board)
{
	FILE *file;

	if (chdir(board))
		err(2, "%s", board);
	file = fopen("meter", "r");
	if (file)
		meter.len = fread(meter.events, sizeof(*meter.events), SIM_METER_EVENTS, file);
	if (!meter.len)
		err(2, "%s/meter", board);
}

static int is_latched(unsigned int event)
{
	return meter.events[event].latches >> output & 1;
}

static double share(unsigned int event)
{
	return is_latched(event) ? (double)meter.events[event].ppm / FULL_PPM : 0;
}

static long long length(unsigned int event)
{
	return meter.events[event + 1].at - meter.events[event].at;
}

static double light_until(__u64 at)
{
	unsigned int low = 0, high = meter.len;

	while (high - low > 1) {
		unsigned int middle = (low + high) / 2;

		if (meter.events[middle].at <= at)
			low = middle;
		else
			high = middle;
	}

	return light_before[low] + share(low) * (at - meter.events[low].at);
}

static void add_window(long long start, long long ns)
{
	if (start >= (long long)meter.events[0].at && start + ns <= meter.events[meter.len - 1].at)
		figures[count++] = (light_until(start + ns) - light_until(start)) / ns * FULL_PPM;
}

/* The extremes lie where a window begins or ends with an event. */
static void find_light(long long ns)
{
	unsigned int i;

	for (i = 1; i < meter.len; i++)
		light_before[i] = light_before[i - 1] + share(i - 1) * length(i - 1);

	for (i = 0; i < meter.len; i++) {
		add_window(meter.events[i].at, ns);
		add_window(meter.events[i].at - ns, ns);
	}
}

static void find_bursts(int dark)
{
	__u64 last = 0;
	unsigned int i;

	for (i = 0; i + 1 < meter.len; i++) {
		if (dark != !share(i))
			continue;

		if (!count || meter.events[i].at > last + REST_NS)
			count++;
		figures[count - 1] += dark ? length(i) : share(i) * length(i);
		last = meter.events[i + 1].at;
	}
}

static void find_stands(void)
{
	unsigned int i;

	for (i = 0; i + 1 < meter.len; i++) {
		if (share(i) < 1)
			continue;

		if (!i || share(i - 1) < 1)
			count++;
		figures[count - 1] += length(i);
	}
}

static void find_darks(void)
{
	__u64 dark_since = meter.events[0].at + SETTLE_NS;
	unsigned int i;

	for (i = 0; i < meter.len; i++) {
		bool is_end = i + 1 == meter.len;

		if (!share(i) && !is_end)
			continue;

		if (meter.events[i].at > dark_since)
			figures[count++] = meter.events[i].at - dark_since;
		if (!is_end && meter.events[i + 1].at > dark_since)
			dark_since = meter.events[i + 1].at;
	}
}

static void find_last_light(void)
{
	unsigned int i;

	for (i = 0; i + 1 < meter.len; i++)
		if (share(i))
			figures[0] = meter.events[i + 1].at - meter.events[0].at;
	count = 1;
}

static __u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

static void make_writes(const char *path, __u64 *times, int from_due)
{
	int fd = open(path, O_WRONLY);
	unsigned int i;

	for (i = 0; i < WRITES; i++) {
		const char *text = i % 2 ? "0" : "255";
		unsigned int pause_us = 10000 + i * 37;

		times[i] = now_ns() + pause_us * 1000;
		usleep(pause_us);
		if (!from_due)
			times[i] = now_ns();
		if (write(fd, text, strlen(text)) < 0)
			err(2, "%s", path);
	}
	usleep(50000);
}

/* Only writes that switch on count: a scan's patterns switch outputs off too. */
static void find_latches(const __u64 *times)
{
	unsigned int i;

	for (i = 1; i < meter.len && 2 * count < WRITES; i++) {
		if (meter.events[i].at > times[2 * count] && is_latched(i)) {
			figures[count] = meter.events[i].at - times[2 * count];
			count++;
		}
	}
}

static void print_latches(void)
{
	unsigned int i;

	for (i = 0; i + 1 < meter.len; i++)
		if (!i || meter.events[i].latches != meter.events[i - 1].latches)
			printf("%x\n", meter.events[i].latches);
}

static int compare(const void *a, const void *b)
{
	long long difference = *(const long long *)a - *(const long long *)b;

	return (difference > 0) - (difference < 0);
}

int main(int argc, char **argv)
{
	const char *what = argc > 3 ? argv[2] : "";
	int waits = !strcmp(what, "waits");
	int writes = argc == 5 && (waits || !strcmp(what, "writes"));
	__u64 times[WRITES];

	if (argc == 3 && !strcmp(argv[2], "latches")) {
		read_meter(argv[1]);
		print_latches();
		return 0;
	}
	if (!*what)
		errx(2, "usage: meter BOARD WHAT OUTPUT ...");

	output = atoi(argv[3]);
	if (writes)
		make_writes(argv[4], times, waits);
	read_meter(argv[1]);

	if (writes)
		find_latches(times);
	else if (argc == 5 && !strcmp(what, "light"))
		find_light(atoll(argv[4]) * 1000);
	else if (!strcmp(what, "gaps") || !strcmp(what, "flashes"))
		find_bursts(*what == 'g');
	else if (!strcmp(what, "stands"))
		find_stands();
	else if (!strcmp(what, "darks"))
		find_darks();
	else if (!strcmp(what, "last"))
		find_last_light();
	if (!count)
		errx(1, "no %s to measure", what);

	qsort(figures, count, sizeof(*figures), compare);
	printf("%u %lld %lld %lld\n", count, figures[0], figures[count / 2], figures[count - 1]);

	return 0;
}
