// SPDX-License-Identifier: GPL-2.0-only
/* repeat FILE MS PAUSE_US TEXT...: writes the texts to the file in turn, for that long. */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

int main(int argc, char **argv)
{
	int fd, i, pause_us;
	long long end;

	if (argc < 5)
		errx(2, "usage: repeat FILE MS PAUSE_US TEXT...");

	fd = open(argv[1], O_WRONLY);
	end = now_ms() + atoi(argv[2]);
	pause_us = atoi(argv[3]);
	do {
		for (i = 4; i < argc; i++) {
			if (fd < 0 || write(fd, argv[i], strlen(argv[i])) < 0)
				err(1, "%s", argv[1]);
			if (pause_us)
				usleep(pause_us);
		}
	} while (now_ms() < end);

	return 0;
}
