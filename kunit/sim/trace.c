// SPDX-License-Identifier: GPL-2.0-only
/* A logic analyser on the chain's pins, read as a VCD file */

#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include "board.h"

#define SIM_TRACE_EVENTS	100000

static const char *const sim_signals[] = {
	[SIM_PIN_SCK] = "CLK", [SIM_PIN_MOSI] = "SDI", [SIM_PIN_LE] = "LE",
	[SIM_PIN_OE] = "OE", [SIM_PIN_MISO] = "SDO",
};

/* A real SDO follows the edge by 11 ns or more, and a decoder relies on that. */
#define SIM_SDO_DELAY_NS	20

static void add_event(struct sim_board *board, u64 at, u8 levels)
{
	struct sim_trace_event *last = &board->trace[board->trace_len - 1];

	if (levels == last->levels)
		return;

	if (at <= last->at)
		last->levels = levels;
	else if (board->trace_len < SIM_TRACE_EVENTS)
		board->trace[board->trace_len++] = (struct sim_trace_event){ at, levels };
}

void sim_trace_record(struct sim_board *board)
{
	unsigned int input;
	u8 levels;

	if (!board->trace)
		return;

	levels = board->trace[board->trace_len - 1].levels & BIT(SIM_PIN_MISO);
	for (input = 0; input < SIM_INPUTS; input++)
		levels |= board->model.level[input] << input;
	add_event(board, board->now, levels);

	levels &= ~BIT(SIM_PIN_MISO);
	levels |= sim_model_sdo(&board->model) << SIM_PIN_MISO;
	add_event(board, board->now + SIM_SDO_DELAY_NS, levels);
}

int sim_trace_start(struct sim_board *board)
{
	sim_board_sync(board);

	if (!board->trace)
		board->trace = vmalloc(SIM_TRACE_EVENTS * sizeof(*board->trace));
	if (!board->trace)
		return -ENOMEM;

	board->trace[0].at = board->now;
	board->trace[0].levels = sim_model_sdo(&board->model) << SIM_PIN_MISO;
	board->trace_len = 1;
	sim_trace_record(board);

	return 0;
}

int sim_trace_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	const struct sim_trace_event *trace = board->trace;
	unsigned int i, pin;

	if (!trace)
		return -ENODATA;
	if (board->trace_len == SIM_TRACE_EVENTS)
		return -EOVERFLOW;

	seq_puts(file, "$timescale 1 ns $end\n$scope module chain $end\n");
	for (pin = 0; pin < ARRAY_SIZE(sim_signals); pin++)
		seq_printf(file, "$var wire 1 %c %s $end\n", 'a' + pin, sim_signals[pin]);
	seq_puts(file, "$upscope $end\n$enddefinitions $end\n");

	for (i = 0; i < board->trace_len; i++) {
		seq_printf(file, "#%llu\n", trace[i].at - trace[0].at);
		for (pin = 0; pin < ARRAY_SIZE(sim_signals); pin++)
			if (!i || (trace[i].levels ^ trace[i - 1].levels) & BIT(pin))
				seq_printf(file, "%d%c\n", trace[i].levels >> pin & 1, 'a' + pin);
	}

	/* Readers drop the last change unless a time follows it. */
	seq_printf(file, "#%llu\n", trace[i - 1].at - trace[0].at + NSEC_PER_USEC);

	return 0;
}
