/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The diagnostics: scans for open and shorted outputs, and what they found.
 *
 * A pass is one run of the datasheet's detection sequence. A test is two or three
 * passes, which light each of its outputs twice and must agree. A scan is as many tests
 * as it takes to give each output a verdict.
 */

#ifndef STP16DP05_DIAG_H
#define STP16DP05_DIAG_H

#include <linux/mutex.h>
#include <linux/prandom.h>
#include <linux/workqueue.h>

#include "../light/light.h"

#define STP16_INTERVAL_MIN_MS	100
#define STP16_INTERVAL_MAX_MS	86400000
#define STP16_EXACT_JIFFIES	32

/*
 * A log line holds 1 KiB and a whole uevent 2 KiB, but a list of outputs can take 2.7. So that is
 * cut at the first size, and the LEDs' names get what it leaves of the second.
 */
#define STP16_LINE_SIZE		800
#define STP16_NAMES_SIZE	870

/* How the "diagnostics" file's line begins. Some errors differ only in the log. */
enum stp16_status {
	STP16_UNTESTED,
	STP16_UNSUPPORTED,
	STP16_OK,
	STP16_FAULT,
	STP16_ERROR_NO_READBACK,
	STP16_ERROR_CHAIN_LENGTH,
	STP16_ERROR_NO_RESPONSE,
	STP16_ERROR_LOST_CLOCKS,
	STP16_ERROR_STRAY_CLOCKS,
	STP16_ERROR_LOST_DATA,
	STP16_ERROR_UNSTABLE,
	STP16_ERROR_BUS,
};

/* A byte that follows the result through the chain, and so shows where that ends */
#define STP16_MARKER		0xf0

/*
 * A byte that single clocks move along the chain, and so counts them. In the shortest
 * chain only its low four bits are left, which alone must fit in no other place.
 */
#define STP16_TRACER		0x2c

/*
 * A test lights each of its outputs twice. The marked pass lights them all, and alone
 * sends the tracer and the marker. The first pass may leave each chip's OUT1 to a third.
 */
enum { STP16_PASS_FIRST, STP16_PASS_MARKED, STP16_PASS_OUT1, STP16_MAX_PASSES };

enum stp16_purpose {
	STP16_SURVEY,		/* lights all outputs together, to find the suspects */
	STP16_CONFIRMATION,	/* lights a few, so that a weak supply cannot mislead */
	STP16_ECHO_TEST,	/* finds chips that missed the key, and only echo their input */
	STP16_WATCH,		/* one of many, which tell a loose contact from noise */
	STP16_ALIGNMENT_TEST,	/* lights nothing, so that no output can blur the marker */
};

struct stp16_test {
	enum stp16_purpose purpose;
	unsigned int outputs;		/* of the chain */
	unsigned int chip_outputs;
	bool is_late;			/* that is known, whatever OUT0 makes it look like */
	unsigned int num_passes;
	struct stp16_pass pass[STP16_MAX_PASSES];
};

/* Where the result lies in the samples from SDO */
struct stp16_alignment {
	bool found;
	bool late;	/* the first edge after the window does not shift */
	bool ahead;	/* the host samples after the edge */
};

/**
 * struct stp16_reading - what the samples of one test say
 * @flaw: STP16_OK, or the error for what these samples fail to prove. Then the fields
 *	after @alignment are empty.
 * @alignment: where the result lies
 * @good: lit outputs that read 1 in both their passes
 * @bad: lit outputs that read 0 in both
 * @answered: chips that gave something other than an echo of their input
 * @dark_reads: how often an output that was off read 0, and how often 1
 */
struct stp16_reading {
	enum stp16_status flaw;
	struct stp16_alignment alignment;
	DECLARE_BITMAP(good, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(bad, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(answered, STP16_MAX_CHIPS);
	unsigned int dark_reads[2];
};

/**
 * struct stp16_scan - the scan that is running, or ran last
 * @outputs: to test. A scan of lit outputs only drops the dark ones.
 * @faulty: those of them that are, if the scan ends with STP16_OK
 * @loose: those of the faulty that come and go
 * @cancelled: by a kill, the freezer, unbind or shutdown
 * @chips_found: if it ends with STP16_ERROR_CHAIN_LENGTH
 * @bus_error: if it ends with STP16_ERROR_BUS
 * @has_lost_alignment: a failure in this scan has put the alignment in doubt
 * @began: in jiffies
 * @waited: the jiffies since then that it has waited for dark outputs
 * @answered: chips that have shown in this try that they took the key
 * @suspects: outputs that have not read good in this try's survey
 * @new_suspects: how many of them were not faulty before
 * @failed_survey: the suspects that read bad in both passes
 * @proven: outputs for which one confirmation will do, as a fault is known or plain
 * @wavering: outputs that have read both ways since, or are known to be loose
 * @good: of the outputs that were last tested, those that read 1 in both passes
 * @bad: those that read 0 in both
 * @step: what the worker is to run next
 * @test: the latest test
 * @stayed_lit: its outputs, less those that a scan of lit outputs has found dark
 * @reading: what it says
 * @text: the scan's lines for debugfs, so far
 * @text_len: their length
 * @text_size: the room for them
 */
struct stp16_scan {
	DECLARE_BITMAP(outputs, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(loose, STP16_MAX_OUTPUTS);
	bool cancelled;
	unsigned int chips_found;
	int bus_error;

	bool has_lost_alignment;
	unsigned long began;
	unsigned long waited;
	DECLARE_BITMAP(answered, STP16_MAX_CHIPS);
	DECLARE_BITMAP(suspects, STP16_MAX_OUTPUTS);
	unsigned int new_suspects;
	DECLARE_BITMAP(failed_survey, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(proven, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(wavering, STP16_MAX_OUTPUTS);

	DECLARE_BITMAP(good, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(bad, STP16_MAX_OUTPUTS);
	struct stp16_step step;
	struct stp16_test test;
	DECLARE_BITMAP(stayed_lit, STP16_MAX_OUTPUTS);
	struct stp16_reading reading;

	char *text;
	size_t text_len;
	size_t text_size;
};

struct stp16_diag;

/**
 * struct stp16_diag_ops - what the diagnostics need of their owner
 * @line_changed: the "diagnostics" line is new. An alarm is a fault or an error.
 * @verdicts_changed: these outputs, which may be none, have another verdict
 * @list_names: puts the names of the LEDs on these outputs in the buffer, cut to fit
 *
 * All are called under the diagnostics' locks, so they must not call into diag/.
 */
struct stp16_diag_ops {
	void (*line_changed)(struct stp16_diag *diag, bool is_alarm);
	void (*verdicts_changed)(struct stp16_diag *diag, const unsigned long *outputs);
	void (*list_names)(struct stp16_diag *diag, const unsigned long *outputs, char *buf,
			   size_t size);
};

/**
 * struct stp16_diag - a chain's scans and verdicts
 * @light: its worker runs the passes. This and the next two are constant after probe.
 * @used: the outputs that have an LED
 * @ops: whom to tell of changes
 * @scan_lock: held through a whole scan. It guards all up to @scan.
 * @started: between stp16_diag_start() and stp16_diag_stop()
 * @interval_ms: between periodic scans, or 0; may be read with READ_ONCE() instead
 * @lit_only: scans leave out the dark outputs; likewise
 * @due_at: the boot time of the next periodic scan, or 0 before the first start
 * @changes_seen: the count of the levels' changes as that was planned
 * @work: runs that scan
 * @lacks_power: a supply has failed at resume, and was still off at the last look
 * @power_work: looks whether it is back
 * @alignment: as measured so far
 * @loop_broken: in the last scan, SDO did not give back SDI at the chain's length
 * @loose: the faulty outputs that come and go
 * @random: for choices that must vary, and need not be secret
 * @scan: the scan that is running
 * @lock: for readers, who must not wait for a scan. It nests in @scan_lock. The next
 *	five are written under both, and may be read under either.
 * @ignored: the outputs that scans leave out
 * @status: of the whole chain
 * @tested: the outputs that have a verdict
 * @faulty: those of them that are open or shorted
 * @scans: how many gave a verdict
 * @has_files: the chain's sysfs files exist. This and the next three are under @lock.
 * @line_variable: for the latest line's uevent
 * @names_variable: likewise, if that line is a fault
 * @last_scan: the text of the debugfs file, or NULL
 * @debugfs: the chain's directory there; constant
 *
 * Outside diag/, set @used, @ops, @interval_ms and @lit_only before stp16_diag_init().
 * Afterwards only read the last two.
 */
struct stp16_diag {
	struct stp16_light *light;
	DECLARE_BITMAP(used, STP16_MAX_OUTPUTS);
	const struct stp16_diag_ops *ops;

	struct mutex scan_lock;	/* see above */
	bool started;
	unsigned int interval_ms;
	bool lit_only;
	ktime_t due_at;
	unsigned long changes_seen;
	struct delayed_work work;
	bool lacks_power;
	struct delayed_work power_work;
	struct stp16_alignment alignment;
	bool loop_broken;
	DECLARE_BITMAP(loose, STP16_MAX_OUTPUTS);
	struct rnd_state random;
	struct stp16_scan scan;

	struct mutex lock;	/* see above */
	DECLARE_BITMAP(ignored, STP16_MAX_OUTPUTS);
	enum stp16_status status;
	DECLARE_BITMAP(tested, STP16_MAX_OUTPUTS);
	DECLARE_BITMAP(faulty, STP16_MAX_OUTPUTS);
	unsigned long scans;

	bool has_files;
	char line_variable[STP16_LINE_SIZE];
	char names_variable[STP16_NAMES_SIZE];
	char *last_scan;
	struct dentry *debugfs;
};

static inline bool stp16_interval_valid(unsigned int ms)
{
	return !ms || (ms >= STP16_INTERVAL_MIN_MS && ms <= STP16_INTERVAL_MAX_MS);
}

/*
 * A timer may be late by an eighth, unless it is set for few jiffies. Returns how much of @wait to
 * set it for. Its function must then come back here with what is left.
 */
static inline unsigned long stp16_approach(unsigned long wait)
{
	return wait <= STP16_EXACT_JIFFIES ? wait : wait - wait / 4;
}

static inline bool stp16_status_is_error(enum stp16_status status)
{
	return status >= STP16_ERROR_NO_READBACK;
}

static inline bool stp16_status_is_alarm(enum stp16_status status)
{
	return status == STP16_FAULT || stp16_status_is_error(status);
}

int stp16_diag_init(struct stp16_diag *diag, struct stp16_light *light);
void stp16_diag_start(struct stp16_diag *diag);
void stp16_diag_stop(struct stp16_diag *diag);

int stp16_scan_now(struct stp16_diag *diag);
int stp16_scan_set_interval(struct stp16_diag *diag, unsigned int ms);
int stp16_scan_set_lit_only(struct stp16_diag *diag, bool lit_only);
int stp16_scan_set_ignored(struct stp16_diag *diag, const unsigned long *ignored);

void stp16_verdicts_get(struct stp16_diag *diag, unsigned long *tested, unsigned long *faulty);
void stp16_verdicts_get_ignored(struct stp16_diag *diag, unsigned long *ignored);
unsigned long stp16_verdicts_count_scans(struct stp16_diag *diag);

int stp16_report_get_line(struct stp16_diag *diag, char *buf, size_t size);
void stp16_report_files_added(struct stp16_diag *diag);

/* The rest is private to diag/. */

static inline struct device *stp16_diag_dev(const struct stp16_diag *diag)
{
	return &diag->light->chips->spi->dev;
}

/* detect.c, watch.c, test.c, decode.c: each calls those after it */
enum stp16_status stp16_detect(struct stp16_diag *diag);
enum stp16_status stp16_watch(struct stp16_diag *diag, unsigned int output);
enum stp16_status stp16_test_outputs(struct stp16_diag *diag, enum stp16_purpose purpose,
				     const unsigned long *outputs);
enum stp16_status stp16_test_step(struct stp16_diag *diag, unsigned int *result);
void stp16_decode(const struct stp16_test *test, struct stp16_reading *reading);

/* verdicts.c, report.c */
void stp16_verdicts_record(struct stp16_diag *diag, enum stp16_status status);
void stp16_verdicts_ignore(struct stp16_diag *diag, const unsigned long *ignored);
void stp16_verdicts_note_power(struct stp16_diag *diag, int error);
bool stp16_report_change(struct stp16_diag *diag, enum stp16_status old);

/* debugfs.c */
int stp16_debugfs_init(struct stp16_diag *diag);
__printf(2, 3) void stp16_debugfs_add(struct stp16_scan *scan, const char *format, ...);
void stp16_debugfs_add_test(struct stp16_scan *scan);
void stp16_debugfs_add_error(struct stp16_scan *scan, unsigned int try, enum stp16_status error);
void stp16_debugfs_publish(struct stp16_diag *diag);

#endif
