// SPDX-License-Identifier: GPL-2.0-only
/* Documentation/leds/stp16dp05/internals.rst explains the lines. They are no ABI. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "evidence.h"

struct stp16_evidence_line {
	struct list_head node;
	char text[];
};

/* A scan goes on without its evidence, so a line that finds no memory is left out. */
static char *stp16_evidence_new_line(struct stp16_evidence *evidence, size_t len)
{
	struct stp16_evidence_line *line = kmalloc(struct_size(line, text, len + 1), GFP_KERNEL);

	if (!line)
		return NULL;

	list_add_tail(&line->node, &evidence->growing);

	return line->text;
}

void stp16_evidence_add(struct stp16_evidence *evidence, const char *format, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, format);
	len = vsnprintf(NULL, 0, format, args);
	va_end(args);

	text = stp16_evidence_new_line(evidence, len);
	if (!text)
		return;

	va_start(args, format);
	vsnprintf(text, len + 1, format, args);
	va_end(args);
}

/* In the order in which they came, with a space before each byte */
static void stp16_evidence_add_bits(struct stp16_evidence *evidence, const char *title,
				    const unsigned long *bits, unsigned int first,
				    unsigned int count)
{
	size_t len = strlen(title) + count + count / BITS_PER_BYTE;
	char *text = stp16_evidence_new_line(evidence, len);
	unsigned int i;

	if (!text)
		return;

	text += sprintf(text, "%s", title);
	for (i = 0; i < count; i++) {
		if (i % BITS_PER_BYTE == 0)
			*text++ = ' ';
		*text++ = '0' + test_bit(first + i, bits);
	}
	*text = '\0';
}

static void stp16_evidence_add_reading(struct stp16_evidence *evidence,
				       const struct stp16_test *test,
				       const struct stp16_reading *reading)
{
	unsigned int nbits = test->outputs;
	DECLARE_BITMAP(unsure, STP16_MAX_OUTPUTS);

	stp16_evidence_add(evidence, "  alignment: first bit %s, sampled %s the edge",
			   reading->alignment.late ? "late" : "early",
			   reading->alignment.ahead ? "after" : "before");
	stp16_evidence_add(evidence, "  chips that answered: [%*pbl]", STP16_MAX_CHIPS,
			   reading->answered);
	if (test->purpose == STP16_ROLL_CALL)
		return;

	bitmap_or(unsure, reading->good, reading->bad, nbits);
	bitmap_andnot(unsure, test->pass[STP16_PASS_MARKED].pattern, unsure, nbits);
	stp16_evidence_add(evidence, "  dark outputs: %u read 0, %u read 1",
			   reading->dark_reads[0], reading->dark_reads[1]);
	stp16_evidence_add(evidence, "  lit outputs: good [%*pbl], bad [%*pbl], both [%*pbl]",
			   nbits, reading->good, nbits, reading->bad, nbits, unsure);
}

void stp16_evidence_add_test(struct stp16_evidence *evidence, const struct stp16_test *test,
			     const struct stp16_reading *reading)
{
	static const char *const purposes[] = {
		[STP16_SURVEY] = "survey",
		[STP16_CONFIRMATION] = "confirmation",
		[STP16_ROLL_CALL] = "roll call",
	};
	const struct stp16_pass *pass;
	char title[24];

	stp16_evidence_add(evidence, "%s", purposes[test->purpose]);
	for (pass = test->pass; pass < test->pass + test->num_passes; pass++) {
		stp16_evidence_add(evidence, "  pass: pattern [%*pbl], marker %02x, fill %02x",
				   test->outputs, pass->pattern, pass->marker, pass->fill);
		stp16_evidence_add_bits(evidence, "    after key:     ", pass->after_key, 0,
					test->outputs);
		snprintf(title, sizeof(title), "    after window: %c",
			 pass->has_first_sample ? '0' + test_bit(0, pass->samples) : '-');
		stp16_evidence_add_bits(evidence, title, pass->samples, 1,
					test->outputs + BITS_PER_BYTE);
	}

	if (reading->alignment.found)
		stp16_evidence_add_reading(evidence, test, reading);
	else
		stp16_evidence_add(evidence, "  alignment: no marker where one can be");
}

static void stp16_evidence_free(struct list_head *lines)
{
	struct stp16_evidence_line *line, *next;

	list_for_each_entry_safe(line, next, lines, node)
		kfree(line);
	INIT_LIST_HEAD(lines);
}

/* A scan that had nothing to test leaves the last one's lines. */
void stp16_evidence_publish(struct stp16_evidence *evidence)
{
	if (list_empty(&evidence->growing))
		return;

	guard(mutex)(&evidence->lock);
	stp16_evidence_free(&evidence->last);
	list_splice_init(&evidence->growing, &evidence->last);
}

static int stp16_evidence_show(struct seq_file *file, void *unused)
{
	struct stp16_evidence *evidence = file->private;
	const struct stp16_evidence_line *line;

	guard(mutex)(&evidence->lock);
	list_for_each_entry(line, &evidence->last, node)
		seq_printf(file, "%s\n", line->text);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stp16_evidence);

static void stp16_evidence_exit(void *data)
{
	struct stp16_evidence *evidence = data;

	debugfs_remove(evidence->dir);
	stp16_evidence_free(&evidence->last);
}

int stp16_evidence_init(struct stp16_evidence *evidence, struct device *dev)
{
	const char *name = devm_kasprintf(dev, GFP_KERNEL, "stp16dp05-%s", dev_name(dev));
	int ret;

	if (!name)
		return -ENOMEM;

	ret = devm_mutex_init(dev, &evidence->lock);
	if (ret)
		return ret;

	INIT_LIST_HEAD(&evidence->growing);
	INIT_LIST_HEAD(&evidence->last);
	evidence->dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("last_scan", 0400, evidence->dir, evidence, &stp16_evidence_fops);

	return devm_add_action_or_reset(dev, stp16_evidence_exit, evidence);
}
