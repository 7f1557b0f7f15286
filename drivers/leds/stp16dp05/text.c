// SPDX-License-Identifier: GPL-2.0-only
/* What programs write to the chain's files: the end of a text, and lists of outputs */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "stp16dp05.h"

#define STP16_PIECE_BYTES	1024
#define STP16_QUOTED_BYTES	40

/* Whether nothing but white space lies between @pos and @end, or the NUL of a C string */
bool stp16_text_is_over(const char *pos, const char *end)
{
	for (; pos < end; pos++)
		if (*pos && !isspace(*pos))
			return false;

	return true;
}

/* Logs a way round if a write to @file looks like the first piece of a longer text. */
void stp16_text_warn_if_cut(struct device *dev, const char *file, const char *buf, size_t count)
{
	if (count != STP16_PIECE_BYTES || !isprint(buf[count - 1]))
		return;

	dev_warn_ratelimited(dev, "%s: bash at a terminal and busybox's tee cut a text into writes of %d bytes, like this one; pipe it to \"dd of=%s obs=4096\"\n",
			     file, STP16_PIECE_BYTES, file);
}

/* Logs why @file has refused a list with this @error, and returns that. */
int stp16_text_refuse_list(const struct stp16_chain *chain, const char *file, const char *buf,
			   size_t count, int error)
{
	dev_warn_ratelimited(chain->dev, "%s: got \"%*pE\"; write a list such as 2,4-7, of outputs up to %u, on one line and with no byte order mark\n",
			     file, (int)min_t(size_t, count, STP16_QUOTED_BYTES), buf,
			     chain->chips.outputs - 1);

	return error;
}

/* Reads a list such as "3-15,20", which must be all of the text up to @end. */
int stp16_text_read_list(const struct stp16_chain *chain, const char *pos, const char *end,
			 unsigned long *outputs)
{
	/* The parser would stop at a NUL or the end of the first line, and drop the rest unseen. */
	if (!stp16_text_is_over(strchrnul(pos, '\n'), end))
		return -EINVAL;

	return bitmap_parselist(pos, outputs, chain->chips.outputs);
}
