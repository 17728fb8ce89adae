// SPDX-License-Identifier: GPL-2.0-only
/* The bridge's data path: pixel periods to beats, beats to frames. */

#include "bridge-private.h"

#define SYNC_WORD	0x5a534ca5
#define QUADS		4

/* With four half cycles in a word, (word & mask) * factor has their beats in its top @bits. */
struct quad {
	__u64 mask;
	__u64 factor;
	__u32 bits;
};

/**
 * struct packer - a payload in the making
 * @out: the next byte
 * @bits: those not yet stored, in the low @count bits
 * @count: under 32 between beats
 * @skip: beats still to skip
 * @left: beats still to keep
 * @beats: in a pixel
 * @half_clock: the half cycle that each of them falls in
 * @has_quads: @quad covers every beat
 * @quad: for each four of the first half cycles
 */
struct packer {
	__u8 *out;
	__u64 bits;
	__u32 count;
	__u32 skip;
	__u32 left;
	__u32 beats;
	__u8 half_clock[BRIDGE_MAX_SLOTS];
	bool has_quads;
	struct quad quad[QUADS];
};

static void put_le32(__u8 *out, __u32 value)
{
	for (int i = 0; i < 4; i++)
		out[i] = value >> (8 * i);
}

static void put_be32(__u8 *out, __u32 value)
{
	out[0] = value >> 24;
	out[1] = value >> 16;
	out[2] = value >> 8;
	out[3] = value;
}

/* A PHASE beyond the chip's hold time moves every beat to a later slot. */
static void plan_beats(const struct bridge *bridge, struct packer *packer)
{
	const struct bridge_waveform *waveform = &bridge->timing.waveform;
	__u32 pattern = bridge->reg[REG_PATTERN_CAPTURE];
	__u32 phase = field(bridge, REG_CAPTURE, 19, 16);
	__u32 edges = (waveform->clock ^ (waveform->clock << 1)) & ~1U;
	__u32 slots = waveform->slots;
	__u32 late = 0, shift;

	if (phase > bridge->config.hold_ticks)
		late = (phase - bridge->config.hold_ticks - 1) / waveform->slot_ticks + 1;
	shift = late % slots;

	*packer = (struct packer) {
		.skip = field(bridge, REG_CAPTURE_SKIP, 23, 0) +
			(late / slots + 1) * count_slots(pattern, slots) -
			count_slots(pattern, slots - shift),
		.left = field(bridge, REG_CAPTURE_BEATS, 23, 0),
	};
	for (__u32 slot = 0; slot < slots; slot++) {
		if (pattern >> ((slot + slots - shift) % slots) & 1)
			packer->half_clock[packer->beats++] = count_slots(edges, slot + 1);
	}
}

/* Pixel periods up to and with the last kept beat; 0 if none is kept. */
__u32 bridge_capture_pixels(const struct bridge *bridge)
{
	struct packer packer;

	plan_beats(bridge, &packer);
	if (!packer.left || !packer.beats)
		return 0;
	return (packer.skip + packer.left - 1) / packer.beats + 1;
}

__u16 bridge_table_at(const struct bridge *bridge, __u32 pixel, __u32 slot)
{
	__u32 pattern = bridge->reg[REG_PATTERN_TABLE];
	__u32 start = field(bridge, REG_TABLE_START, 23, 0);
	__u32 played;

	if (!bridge->lines.in_period || pixel < start)
		return 0;

	played = (pixel - start) * count_slots(pattern, bridge->timing.waveform.slots) +
		 count_slots(pattern, slot + 1);
	if (!played || played > field(bridge, REG_TABLE_LENGTH, 23, 0) ||
	    played > bridge->config.table_size)
		return 0;
	return bridge->config.table[played - 1];
}

static void play_table(const struct bridge *bridge, __u32 index, struct bridge_pixel *pixel)
{
	const struct bridge_waveform *waveform = &bridge->timing.waveform;
	__u32 last_slots = (~waveform->clock & (waveform->clock >> 1)) |
			   1U << (waveform->slots - 1);
	__u32 clock = 0;

	for (__u32 slot = 0; slot < waveform->slots && clock < BRIDGE_MAX_SLOTS / 2; slot++) {
		if (last_slots >> slot & 1)
			pixel->table[clock++] = bridge_table_at(bridge, index, slot);
	}
}

/* Four beats of up to four lanes fit in 16 bits, so the partial products never meet. */
static void plan_quads(const struct bridge *bridge, struct packer *packer)
{
	__u32 lanes = field(bridge, REG_CAPTURE, 4, 0);

	if (lanes > 4 || packer->beats * lanes > 32 || field(bridge, REG_CAPTURE, 11, 8))
		return;

	for (__u32 i = 0; i < packer->beats; i++) {
		__u32 half = packer->half_clock[i], place = half % 4 * 16;
		struct quad *quad;

		if (half >= 4 * QUADS || (i && half <= packer->half_clock[i - 1]))
			return;
		quad = &packer->quad[half / 4];
		quad->bits += lanes;
		quad->mask |= ((1ULL << lanes) - 1) << place;
		quad->factor |= 1ULL << (64 - quad->bits - place);
	}
	packer->has_quads = true;
}

static inline __u64 add_quad(__u64 bits, struct quad quad, const __u16 *lanes)
{
	__u64 word = lanes[0] | (__u64)lanes[1] << 16 | (__u64)lanes[2] << 32 |
		     (__u64)lanes[3] << 48;

	return bits << quad.bits | (word & quad.mask) * quad.factor >> (-quad.bits & 63);
}

/* Whole pixels on a narrow bus, which is most of a page. */
static void pack_quads(const struct bridge_pixel *pixel, struct packer *packer, __u32 pixels)
{
	struct quad a = packer->quad[0], b = packer->quad[1];
	struct quad c = packer->quad[2], d = packer->quad[3];
	__u32 count = packer->count, width = a.bits + b.bits + c.bits + d.bits;
	__u64 bits = packer->bits;
	__u8 *out = packer->out;

	packer->left -= pixels * packer->beats;
	for (; pixels; pixels--, pixel++) {
		bits = add_quad(add_quad(bits, a, pixel->lanes), b, pixel->lanes + 4);
		bits = add_quad(add_quad(bits, c, pixel->lanes + 8), d, pixel->lanes + 12);
		count += width;
		if (count >= 32) {
			count -= 32;
			put_be32(out, bits >> count);
			out += 4;
		}
	}

	packer->count = count;
	packer->bits = bits;
	packer->out = out;
}

static void pack(const struct bridge *bridge, struct packer *packer, __u32 pixels)
{
	__u32 first_lane = field(bridge, REG_CAPTURE, 11, 8);
	__u32 lanes = field(bridge, REG_CAPTURE, 4, 0);
	__u32 mask = (1U << lanes) - 1;
	__u32 beats = packer->beats;
	__u32 total = pixels * beats;
	__u32 skip = packer->skip < total ? packer->skip : total;
	__u32 keep = packer->left < total - skip ? packer->left : total - skip;
	const struct bridge_pixel *pixel = &bridge->batch[skip / beats];
	__u32 beat = skip % beats;
	__u32 count = packer->count;
	__u64 bits = packer->bits;
	__u8 *out = packer->out;

	packer->skip -= skip;
	packer->left -= keep;

	while (keep) {
		const __u8 *half_clock = &packer->half_clock[beat];
		__u32 taken = 1, word = 0;

		/* A pixel at a time where it fits in a word, which spares the tests below. */
		if (!beat && keep >= beats && beats * lanes <= 32)
			taken = beats;
		for (__u32 i = 0; i < taken; i++)
			word = word << lanes | (pixel->lanes[half_clock[i]] >> first_lane & mask);

		bits = bits << taken * lanes | word;
		count += taken * lanes;
		if (count >= 32) {
			count -= 32;
			put_be32(out, bits >> count);
			out += 4;
		}
		keep -= taken;
		beat += taken;
		if (beat == beats) {
			beat = 0;
			pixel++;
		}
	}

	packer->count = count;
	packer->bits = bits;
	packer->out = out;
}

static void pack_test_pattern(const struct bridge *bridge, struct packer *packer)
{
	__u32 lanes = field(bridge, REG_CAPTURE, 4, 0);
	__u32 value = bridge->lines.period.read_line;

	for (; packer->left; packer->left--) {
		packer->bits = packer->bits << lanes | (value++ & ((1U << lanes) - 1));
		packer->count += lanes;
		if (packer->count >= 32) {
			packer->count -= 32;
			put_be32(packer->out, packer->bits >> packer->count);
			packer->out += 4;
		}
	}
}

/* Takes the period through the chip up to pixel @end, into @packer if there is one. */
static void run_pixels(struct bridge *bridge, __u32 end, struct packer *packer)
{
	const struct bridge_config *config = &bridge->config;
	bool table = bridge->reg[REG_PATTERN_TABLE] && bridge->reg[REG_TABLE_LENGTH];
	struct bridge_lines *lines = &bridge->lines;
	__u32 edge = 0;

	memset(bridge->batch, 0, sizeof(bridge->batch));

	while (lines->pixels_done < end) {
		__u32 first = lines->pixels_done;
		__u32 count = end - first < BRIDGE_BATCH ? end - first : BRIDGE_BATCH;

		if (first >= edge) {
			bool sync = bridge_outputs_at(bridge, first) & BRIDGE_SYNC;

			for (__u32 i = 0; i < BRIDGE_BATCH; i++)
				bridge->batch[i].sync = sync;
			edge = bridge_next_edge(bridge, first);
		}
		if (edge > first && count > edge - first)
			count = edge - first;

		for (__u32 i = 0; table && i < count; i++)
			play_table(bridge, first + i, &bridge->batch[i]);
		if (config->ops->pixels)
			lines->flag_seen |= config->ops->pixels(config->context, first, count,
								bridge->batch);
		if (packer && packer->has_quads && !packer->skip &&
		    packer->left >= count * packer->beats)
			pack_quads(bridge->batch, packer, count);
		else if (packer)
			pack(bridge, packer, count);
		lines->pixels_done += count;
	}
}

void bridge_capture_line(struct bridge *bridge)
{
	const struct bridge_config *config = &bridge->config;
	const struct bridge_lines *lines = &bridge->lines;
	__u32 line = lines->period.read_line;
	__u32 size = frame_size(bridge);
	struct packer packer;
	__u8 *frame;

	plan_beats(bridge, &packer);
	if (!packer.left)
		return;

	frame = bridge_fifo_reserve(bridge);
	if (!frame) {
		bridge->overflows++;
		run_pixels(bridge, bridge_capture_pixels(bridge), NULL);
		return;
	}

	put_le32(frame, SYNC_WORD);
	put_le32(frame + 4, line);
	put_le32(frame + 8, divide(lines->period_time - lines->run_time, config->tick_mhz));
	put_le32(frame + 12, field(bridge, REG_PAYLOAD_BYTES, 23, 0) |
		 line % field(bridge, REG_LINE, 5, 4) << 24 | lines->frame_flag << 26);

	packer.out = frame + BRIDGE_HEADER_BYTES;
	plan_quads(bridge, &packer);
	if (field(bridge, REG_CAPTURE, 24, 24))
		pack_test_pattern(bridge, &packer);
	else
		run_pixels(bridge, bridge_capture_pixels(bridge), &packer);
	if (packer.count)
		put_be32(packer.out, packer.bits << (32 - packer.count));

	put_le32(frame + size - BRIDGE_CRC_BYTES, frame_crc(frame, size - BRIDGE_CRC_BYTES));
	if (config->ops->frame)
		size = config->ops->frame(config->context, line, frame, size);
	if (size)
		bridge_fifo_commit(bridge, size);
}

/* The rest of the period, of which no beat is kept. */
void bridge_pass_pixels(struct bridge *bridge)
{
	const struct bridge_config *config = &bridge->config;
	struct bridge_lines *lines = &bridge->lines;
	__u32 end = lines->period.pixels;

	if (lines->pixels_wanted > lines->pixels_done)
		run_pixels(bridge, lines->pixels_wanted < end ? lines->pixels_wanted : end, NULL);

	while (config->ops->skip && lines->pixels_done < end) {
		__u32 edge = bridge_next_edge(bridge, lines->pixels_done);

		config->ops->skip(config->context, edge - lines->pixels_done,
				  bridge_outputs_at(bridge, lines->pixels_done) & BRIDGE_SYNC);
		lines->pixels_done = edge;
	}
}
