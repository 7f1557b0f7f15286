// SPDX-License-Identifier: GPL-2.0-only
/* What programs write to the chain's files: the end of a text, and lists of outputs */

#include <linux/ctype.h>
#include <linux/string.h>

#include "stp16dp05.h"

/* Whether nothing but white space lies between @pos and @end, or the NUL of a C string */
bool stp16_text_is_over(const char *pos, const char *end)
{
	for (; pos < end; pos++)
		if (*pos && !isspace(*pos))
			return false;

	return true;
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
