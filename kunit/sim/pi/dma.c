// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DMA engine with the two channels of SPI0, as far as spi-bcm2835 uses one. A transfer
 * begins once both channels are issued. A timer stands in for the interrupt at its end,
 * and a tasklet calls back, as in the Pi's own engine.
 */

#include <linux/cleanup.h>
#include <linux/dma-direct.h>
#include <linux/dmaengine.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/module.h>
#include <linux/of_dma.h>

#include "own-time.h"
#include "spi.h"

static bool has_dma = true;
module_param_named(dma, has_dma, bool, 0);
MODULE_PARM_DESC(dma, "SPI0 gets its DMA channels");

static bool has_tasklet = true;
module_param_named(dma_tasklet, has_tasklet, bool, 0600);
MODULE_PARM_DESC(dma_tasklet, "A tasklet calls back, and not the interrupt itself");

/* Without @bytes it sends zeros, or drops what it receives. */
struct job {
	struct dma_async_tx_descriptor descriptor;
	u8 *bytes;
	unsigned int len;
};

struct channel {
	struct dma_chan chan;
	struct job buffer_job;
	struct job *submitted;
	bool is_issued;
};

static struct dma_device engine;
static struct channel tx, rx;
static struct hrtimer timer;
static struct tasklet_struct tasklet;

static struct channel *to_channel(struct dma_chan *chan)
{
	return container_of(chan, struct channel, chan);
}

static struct job *to_job(struct dma_async_tx_descriptor *descriptor)
{
	return container_of(descriptor, struct job, descriptor);
}

static dma_cookie_t submit(struct dma_async_tx_descriptor *descriptor)
{
	to_channel(descriptor->chan)->submitted = to_job(descriptor);

	return DMA_MIN_COOKIE;
}

static int free_job(struct dma_async_tx_descriptor *descriptor)
{
	kfree(to_job(descriptor));

	return 0;
}

static struct dma_async_tx_descriptor *
prepare_buffer(struct dma_chan *chan, struct scatterlist *list, unsigned int entries,
	       enum dma_transfer_direction direction, unsigned long flags, void *context)
{
	struct job *job = &to_channel(chan)->buffer_job;

	if (entries != 1)
		return NULL;

	*job = (struct job){
		.descriptor = { .chan = chan, .tx_submit = submit },
		.bytes = phys_to_virt(dma_to_phys(engine.dev, sg_dma_address(list))),
		.len = sg_dma_len(list),
	};

	return &job->descriptor;
}

/* The driver keeps one of these for each direction in which a transfer may have no buffer. */
static struct dma_async_tx_descriptor *
prepare_cyclic(struct dma_chan *chan, dma_addr_t address, size_t len, size_t period,
	       enum dma_transfer_direction direction, unsigned long flags)
{
	struct job *job = kzalloc(sizeof(*job), GFP_NOWAIT);

	if (!job)
		return NULL;

	job->descriptor.chan = chan;
	job->descriptor.tx_submit = submit;
	job->descriptor.desc_free = free_job;

	return &job->descriptor;
}

static unsigned int transfer_len(void)
{
	return max(tx.submitted->len, rx.submitted->len);
}

static void issue(struct dma_chan *chan)
{
	guard(raw_spinlock_irqsave)(&sim_lock);
	to_channel(chan)->is_issued = true;
	if (tx.is_issued && rx.is_issued)
		hrtimer_start(&timer, sim_pi_spi_begin_dma(transfer_len()), HRTIMER_MODE_ABS_HARD);
}

static void call_back(struct tasklet_struct *unused)
{
	struct job *last = rx.submitted->bytes ? rx.submitted : tx.submitted;

	last->descriptor.callback(last->descriptor.callback_param);
}

/* Returns false if the transfer has been terminated. */
static bool end_transfer(void)
{
	u64 clocked_in;

	guard(raw_spinlock_irqsave)(&sim_lock);
	if (!tx.is_issued || !rx.is_issued)
		return false;

	clocked_in = sim_pi_clock_in();
	sim_pi_spi_end_dma(tx.submitted->bytes, rx.submitted->bytes, transfer_len());
	sim_pi_clock_out(clocked_in);
	tx.is_issued = false;
	rx.is_issued = false;

	return true;
}

static enum hrtimer_restart interrupt(struct hrtimer *unused)
{
	if (!end_transfer())
		return HRTIMER_NORESTART;

	if (has_tasklet)
		tasklet_schedule(&tasklet);
	else
		call_back(&tasklet);

	return HRTIMER_NORESTART;
}

static int terminate(struct dma_chan *chan)
{
	guard(raw_spinlock_irqsave)(&sim_lock);
	to_channel(chan)->is_issued = false;

	return 0;
}

static int configure(struct dma_chan *chan, struct dma_slave_config *config)
{
	return 0;
}

static enum dma_status status(struct dma_chan *chan, dma_cookie_t cookie,
			      struct dma_tx_state *state)
{
	return to_channel(chan)->is_issued ? DMA_IN_PROGRESS : DMA_COMPLETE;
}

static struct dma_chan *find_channel(struct of_phandle_args *args, struct of_dma *provider)
{
	return has_dma ? of_dma_xlate_by_chan_id(args, provider) : NULL;
}

static struct dma_device engine = {
	.channels = LIST_HEAD_INIT(engine.channels),
	.directions = BIT(DMA_MEM_TO_DEV) | BIT(DMA_DEV_TO_MEM),
	.descriptor_reuse = true,
	.device_prep_slave_sg = prepare_buffer,
	.device_prep_dma_cyclic = prepare_cyclic,
	.device_issue_pending = issue,
	.device_terminate_all = terminate,
	.device_config = configure,
	.device_tx_status = status,
};

int sim_pi_dma_register(struct device *dev)
{
	int ret;

	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	timer.function = interrupt;
	tasklet_setup(&tasklet, call_back);

	engine.dev = dev;
	dma_cap_set(DMA_SLAVE, engine.cap_mask);
	dma_cap_set(DMA_CYCLIC, engine.cap_mask);
	dma_cap_set(DMA_PRIVATE, engine.cap_mask);
	tx.chan.device = &engine;
	rx.chan.device = &engine;
	list_add_tail(&tx.chan.device_node, &engine.channels);
	list_add_tail(&rx.chan.device_node, &engine.channels);

	ret = dmaenginem_async_device_register(&engine);
	if (ret)
		return ret;

	return of_dma_controller_register(dev->of_node, find_channel, &engine);
}
