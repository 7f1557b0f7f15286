// SPDX-License-Identifier: GPL-2.0-only
/* await FILE MS: prints a sysfs file once poll() says that it changed; 1 if it does not. */

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct pollfd file = { .events = POLLPRI };
	char text[4096];
	ssize_t len;
	int ready;

	if (argc != 3)
		errx(2, "usage: await FILE MS");

	file.fd = open(argv[1], O_RDONLY);
	if (file.fd < 0 || read(file.fd, text, sizeof(text)) < 0)
		err(2, "%s", argv[1]);

	ready = poll(&file, 1, atoi(argv[2]));
	if (!ready)
		return 1;

	len = ready < 0 ? -1 : pread(file.fd, text, sizeof(text), 0);
	if (len < 0)
		err(2, "%s", argv[1]);

	fwrite(text, 1, len, stdout);

	return 0;
}
