// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shows the last scan in debugfs, pass by pass. The lines are no ABI;
 * Documentation/leds/stp16dp05/internals.rst explains them.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "diag.h"

/* Adds a line of @len characters for the caller to fill in. Without memory, it is left out. */
static char *stp16_debugfs_new_line(struct stp16_scan *scan, size_t len)
{
	size_t start = scan->text_len, size = start + len + sizeof("\n");

	if (!IS_ENABLED(CONFIG_DEBUG_FS))
		return NULL;

	if (size > scan->text_size) {
		char *text = kvmalloc_array(2, size, GFP_KERNEL);

		if (!text)
			return NULL;

		if (scan->text)
			memcpy(text, scan->text, start);
		kvfree(scan->text);
		scan->text = text;
		scan->text_size = 2 * size;
	}

	scan->text_len += len + 1;
	memcpy(scan->text + start + len, "\n", sizeof("\n"));

	return scan->text + start;
}

void stp16_debugfs_add(struct stp16_scan *scan, const char *format, ...)
{
	va_list args;
	char *line;
	int len;

	va_start(args, format);
	len = vsnprintf(NULL, 0, format, args);
	va_end(args);

	line = stp16_debugfs_new_line(scan, len);
	if (!line)
		return;

	va_start(args, format);
	vsnprintf(line, len + 1, format, args);
	va_end(args);
	line[len] = '\n';
}

/* In the order in which they came, with a space before each byte */
static void stp16_debugfs_add_bits(struct stp16_scan *scan, const char *title, const u8 *bytes,
				   unsigned int count)
{
	char *line = stp16_debugfs_new_line(scan, strlen(title) + count + count / BITS_PER_BYTE);
	unsigned int i;

	if (!line)
		return;

	line += sprintf(line, "%s", title);
	for (i = 0; i < count; i++) {
		if (i % BITS_PER_BYTE == 0)
			*line++ = ' ';
		*line++ = '0' + stp16_sdo_at(bytes, i);
	}
}

static void stp16_debugfs_add_reading(struct stp16_scan *scan)
{
	const struct stp16_reading *reading = &scan->reading;
	unsigned int nbits = scan->test.outputs;
	DECLARE_BITMAP(unsure, STP16_MAX_OUTPUTS);

	stp16_debugfs_add(scan, "  alignment: first bit %s, sampled %s the edge",
			  reading->alignment.late ? "late" : "early",
			  reading->alignment.ahead ? "after" : "before");
	stp16_debugfs_add(scan, "  chips that answered: [%*pbl]", STP16_MAX_CHIPS,
			  reading->answered);
	if (scan->test.purpose == STP16_ECHO_TEST)
		return;

	bitmap_or(unsure, reading->good, reading->bad, nbits);
	bitmap_andnot(unsure, scan->test.pass[STP16_PASS_MARKED].pattern, unsure, nbits);
	stp16_debugfs_add(scan, "  dark outputs: %u read 0, %u read 1",
			  reading->dark_reads[0], reading->dark_reads[1]);
	stp16_debugfs_add(scan, "  lit outputs: good [%*pbl], bad [%*pbl], both [%*pbl]",
			  nbits, reading->good, nbits, reading->bad, nbits, unsure);
}

void stp16_debugfs_add_test(struct stp16_scan *scan)
{
	static const char *const purposes[] = {
		[STP16_SURVEY] = "survey",
		[STP16_CONFIRMATION] = "confirmation",
		[STP16_ECHO_TEST] = "echo test",
		[STP16_WATCH] = "watch",
		[STP16_ALIGNMENT_TEST] = "alignment test",
	};
	const struct stp16_test *test = &scan->test;
	const struct stp16_pass *pass;
	char title[24];

	/* A watch may take a hundred tests, and sums up those that are sound. */
	if (test->purpose == STP16_WATCH && scan->reading.flaw == STP16_OK)
		return;

	stp16_debugfs_add(scan, "%s", purposes[test->purpose]);
	for (pass = test->pass; pass < test->pass + test->num_passes; pass++) {
		stp16_debugfs_add(scan,
				  "  pass: pattern [%*pbl], tracer %02x, marker %02x, fill %02x",
				  test->outputs, pass->pattern, pass->tracer, pass->marker,
				  pass->fill);
		stp16_debugfs_add_bits(scan, "    after key:     ", pass->after_key, test->outputs);
		snprintf(title, sizeof(title), "    after window: %c",
			 pass->has_first_sample ? '0' + stp16_pass_sample(pass, 0) : '-');
		stp16_debugfs_add_bits(scan, title, pass->samples + 1,
				       test->outputs + BITS_PER_BYTE);
	}

	if (scan->reading.flaw == STP16_OK)
		stp16_debugfs_add_reading(scan);
	else if (!scan->reading.alignment.found)
		stp16_debugfs_add(scan, "  alignment: no marker where one can be");
}

void stp16_debugfs_add_error(struct stp16_scan *scan, unsigned int try, enum stp16_status error)
{
	static const char *const errors[] = {
		[STP16_ERROR_NO_RESPONSE] = "no-response",
		[STP16_ERROR_LOST_CLOCKS] = "the tracer shows too few clocks",
		[STP16_ERROR_STRAY_CLOCKS] = "the tracer shows too many clocks",
		[STP16_ERROR_LOST_DATA] = "the marker or the tracer is missing",
		[STP16_ERROR_UNSTABLE] = "unstable",
	};

	stp16_debugfs_add(scan, "try %u failed: %s", try, errors[error]);
}

/* Shows the scan's lines in place of the last one's, unless it had nothing to test. */
void stp16_debugfs_publish(struct stp16_diag *diag)
{
	struct stp16_scan *scan = &diag->scan;

	if (!scan->text)
		return;

	scoped_guard(mutex, &diag->lock)
		swap(diag->last_scan, scan->text);

	kvfree(scan->text);
	scan->text = NULL;
	scan->text_len = 0;
	scan->text_size = 0;
}

static int stp16_last_scan_show(struct seq_file *file, void *unused)
{
	struct stp16_diag *diag = file->private;

	guard(mutex)(&diag->lock);
	if (diag->last_scan)
		seq_puts(file, diag->last_scan);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(stp16_last_scan);

static void stp16_debugfs_exit(void *data)
{
	struct stp16_diag *diag = data;

	debugfs_remove(diag->debugfs);
	kvfree(diag->last_scan);
}

int stp16_debugfs_init(struct stp16_diag *diag)
{
	struct device *dev = stp16_diag_dev(diag);
	const char *name = devm_kasprintf(dev, GFP_KERNEL, "stp16dp05-%s", dev_name(dev));

	if (!name)
		return -ENOMEM;

	diag->debugfs = debugfs_create_dir(name, NULL);
	debugfs_create_file("last_scan", 0400, diag->debugfs, diag, &stp16_last_scan_fops);

	return devm_add_action_or_reset(dev, stp16_debugfs_exit, diag);
}
