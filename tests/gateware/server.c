// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: server                 serves the bridges of board.dts on stdin and stdout
 *        server BITS ORDER      prints the samples that a scan of the picture must give;
 *                               ORDER is "lines" (a line a colour) or "pixels"
 *
 * The RTL's time passes only on request, and stands still while a bridge has
 * frames ready. So the guest loses no line, however slow it is.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"
#include "picture.h"
#include "relay.h"
#include "scanner.h"

#define COLORS		3
/* After a message: enough for a control access or a first pixel. */
#define GAP_TICKS	400
#define IDLE_TICKS	20000

static const struct {
	const char *label;
	const struct build *build;
	struct afe_config chip;
	unsigned int outputs;
	unsigned int input_stride;
} boards[] = {
	{ "ak8451", &build_icebreaker, { .type = AFE_AK8451 }, 0, 0 },
	{ "ak8411", &build_icebreaker, { .type = AFE_AK8411 }, 0, 0 },
	{ "ak8406", &build_hx8k_table, { .type = AFE_AK8406 }, 0, 0 },
	{ "ak8412", &build_hx8k_table, { .type = AFE_AK8412 }, COLORS, 1 },
	{ "ak8448", &build_hx8k_table, { .type = AFE_AK8448 }, COLORS, 2 },
	{ "ak8412_parallel", &build_hx8k_table,
	  { .type = AFE_AK8412, .port = AFE_PORT_PARALLEL }, COLORS, 1 },
	{ "ak8412_3wire", &build_hx8k_table,
	  { .type = AFE_AK8412, .port = AFE_PORT_3WIRE }, COLORS, 1 },
	[RELAY_AXI_BRIDGE] = { "ak8448_axi", &build_axi, { .type = AFE_AK8448 }, COLORS, 2 },
};

#define BOARDS	ARRAY_SIZE(boards)

static struct scanner scanners[BOARDS];
static struct dut *duts[BOARDS];
static bool running[BOARDS];
static bool violated;

static void report(struct world *world, const char *rule)
{
	static const char *last;

	if (rule != last)
		fprintf(stderr, "%s: %s\n", boards[(struct scanner *)world - scanners].label, rule);
	last = rule;
	violated = true;
}

static void note_write(unsigned int n, unsigned int number, __u32 value)
{
	scanners[n].world.write(&scanners[n].world, number, value);
	if (number == CONTROL)
		running[n] = value & CONTROL_RUN;
}

static void pass_spi(unsigned int n, const __u8 *tx, __u8 *rx, size_t size)
{
	if (size > 6 && tx[0] == SPI_WRITE)
		note_write(n, tx[1], get_le32(tx + 2));
	duts[n]->ops->message(duts[n], tx, rx, size);
}

static void pass_axi(unsigned int n, const __u8 *tx, __u8 *rx, size_t size)
{
	struct dut *dut = duts[n];
	struct relay_axi head;
	bool last = false;

	if (size < sizeof(head)) {
		report(dut->world, "the relay's request is too short");
		return;
	}

	memcpy(&head, tx, sizeof(head));
	if (head.action == RELAY_AXI_READ) {
		head.value = dut->ops->read(dut, head.address / 4);
	} else if (head.action == RELAY_AXI_WRITE) {
		note_write(n, head.address / 4, head.value);
		dut->ops->write(dut, head.address / 4, head.value);
	} else {
		head.value = dut->ops->receive(dut, rx + sizeof(head), size - sizeof(head), &last);
	}
	head.last = last;
	memcpy(rx, &head, sizeof(head));
}

static void pass_message(unsigned int n, const __u8 *tx, __u8 *rx, size_t size)
{
	if (duts[n]->build.axi)
		pass_axi(n, tx, rx, size);
	else
		pass_spi(n, tx, rx, size);
	dut_run(duts[n], GAP_TICKS);
}

static bool has_frames(struct dut *dut)
{
	return dut->build.axi ? dut->ops->read(dut, LEVEL) : dut->ops->ready(dut);
}

static void pass_time(struct dut *dut)
{
	for (int ticks = 0; ticks < IDLE_TICKS && !has_frames(dut); ticks += GAP_TICKS)
		dut_run(dut, GAP_TICKS);
}

static int serve(void)
{
	__u8 tx[RELAY_MAX_BYTES], rx[RELAY_MAX_BYTES + 1];
	struct relay_request request;

	for (unsigned int n = 0; n < BOARDS; n++) {
		scanners[n].world.violation = report;
		scanners[n].outputs = boards[n].outputs;
		scanners[n].input_stride = boards[n].input_stride;
		scanner_init(&scanners[n], &boards[n].chip, boards[n].build->tick_mhz);
		duts[n] = rtl_open(boards[n].build, &scanners[n].world, n);
	}

	while (fread(&request, sizeof(request), 1, stdin)) {
		if (request.bridge >= BOARDS || request.bytes > RELAY_MAX_BYTES ||
		    fread(tx, 1, request.bytes, stdin) != request.bytes) {
			fprintf(stderr, "server: a bad request\n");
			return 1;
		}

		rx[request.bytes] = 0;
		for (unsigned int n = 0; n < BOARDS; n++) {
			scanners[n].now_ns = request.now_ns;
			if (request.bytes && n == request.bridge)
				pass_message(n, tx, rx, request.bytes);
			else if (!request.bytes && running[n])
				pass_time(duts[n]);
			rx[request.bytes] |= duts[n]->ops->ready(duts[n]) << n;
		}
		fwrite(rx, 1, request.bytes + 1, stdout);
		fflush(stdout);
	}
	return violated;
}

static int print_picture(unsigned int bits, bool by_lines)
{
	for (__u32 y = 0; y < PICTURE_HEIGHT; y++) {
		for (__u32 n = 0; n < COLORS * PICTURE_WIDTH; n++) {
			__u32 color = by_lines ? n / PICTURE_WIDTH : n % COLORS;
			__u32 x = by_lines ? n % PICTURE_WIDTH : n / COLORS;
			__u16 code = picture_code(color, x, y) >> (16 - bits);

			fwrite(&code, sizeof(code), 1, stdout);
		}
	}
	return fflush(stdout) != 0;
}

int main(int argc, char **argv)
{
	return argc == 3 ? print_picture(atoi(argv[1]), !strcmp(argv[2], "lines")) : serve();
}
