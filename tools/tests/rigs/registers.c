// SPDX-License-Identifier: GPL-2.0-only
/*
 * registers switch|signal|fault: fills each vector and mask register that the CPU has, has that
 * happen, and fails if one has changed. Another thread, and the signal's handler, fill them too.
 */

#include <cpuid.h>
#include <err.h>
#include <pthread.h>
#include <signal.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Parts of the XSAVE area: SSE, AVX, AVX-512's three, and APX */
#define PARTS		0x800e6U
#define XMM_AT		160
#define XMM_BYTES	256
#define HEADER_AT	512
#define AREA_BYTES	16384
#define ROUNDS		50

struct area {
	alignas(64) unsigned char bytes[AREA_BYTES];
};

static const struct timespec moment = { .tv_nsec = 1000000 };
static unsigned int parts;

static void find_part(unsigned int part, unsigned int *at, unsigned int *size)
{
	unsigned int unused;

	*at = XMM_AT;
	*size = parts >> part & 1 ? XMM_BYTES : 0;
	if (*size && part > 1)
		__cpuid_count(0xd, part, *size, *at, unused, unused);
}

static void fill(struct area *area, unsigned int seed)
{
	unsigned int at, size;

	memset(area, 0, sizeof(*area));
	asm volatile("xsave %0" : "+m" (*area) : "a" (parts), "d" (0));
	memcpy(area->bytes + HEADER_AT, &parts, sizeof(parts));
	for (unsigned int part = 0; part < 32; part++)
		for (find_part(part, &at, &size); size; size--)
			area->bytes[at++] = rand_r(&seed) | 1;
}

/* Loads @before, writes to @page, makes a system call, and stores @after. */
static void __attribute__((noipa))
call_with(const struct area *before, struct area *after, char *page, long call, long one, long two)
{
	asm volatile("xrstor %[before]\n"
		     "movb $1, %[page]\n"
		     "mov %[call], %%rax\n"
		     "syscall\n"
		     "mov %[parts], %%eax\n"
		     "xsave %[after]\n"
		     : [after] "+m" (*after), [page] "=m" (*page), "+a" ((long){ parts })
		     : [before] "m" (*before), [call] "r" (call), [parts] "m" (parts),
		       "D" (one), "S" (two), "d" (0)
		     : "rcx", "r11", "memory");
}

static void disturb(int number)
{
	struct area mine, after;
	char page;

	fill(&mine, ROUNDS + number);
	call_with(&mine, &after, &page, SYS_nanosleep, (long)&moment, 0);
}

static void *keep_disturbing(void *unused)
{
	for (;;)
		disturb(0);

	return NULL;
}

static void try(const char *event, unsigned int seed)
{
	char *page = mmap(NULL, 1, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct area before, after = { };
	unsigned int at, size;

	fill(&before, seed);
	if (strcmp(event, "fault"))
		*page = 0;

	if (!strcmp(event, "switch"))
		call_with(&before, &after, page, SYS_nanosleep, (long)&moment, 0);
	else if (!strcmp(event, "signal"))
		call_with(&before, &after, page, SYS_tkill, getpid(), SIGUSR1);
	else
		call_with(&before, &after, page, SYS_getpid, 0, 0);

	for (unsigned int part = 0; part < 32; part++) {
		find_part(part, &at, &size);
		if (memcmp(before.bytes + at, after.bytes + at, size))
			errx(1, "a %s has changed part %u of the registers", event, part);
	}
}

int main(int argc, char **argv)
{
	pthread_t other;

	if (argc != 2)
		errx(2, "usage: registers switch|signal|fault");

	asm volatile("xgetbv" : "=a" (parts) : "c" (0) : "rdx");
	parts &= PARTS;
	signal(SIGUSR1, disturb);
	if (pthread_create(&other, NULL, keep_disturbing, NULL))
		errx(2, "cannot start a thread");

	for (unsigned int seed = 0; seed < ROUNDS; seed++)
		try(argv[1], seed);

	return 0;
}
