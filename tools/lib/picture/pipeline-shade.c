// SPDX-License-Identifier: GPL-2.0-only
/* One colour of a raw line: put in column order, shaded, and its dead pixels filled in. */
#include <stdlib.h>
#include <string.h>

#include "picture/pipeline-stages.h"

/* The samples of one sensor output that fall in the region */
struct run {
	size_t word;
	unsigned int column;
	unsigned int count;
};

/* Dead columns from @start up to @end */
struct gap {
	unsigned int start;
	unsigned int end;
};

/* The gain is 16.16 fixed point, kept in halves so that all arithmetic fits 16-bit lanes. */
struct block {
	uint16_t dark[LS_BLOCK];
	uint16_t range[LS_BLOCK];
	uint16_t gain_whole[LS_BLOCK];
	uint16_t gain_fraction[LS_BLOCK];
};

struct ls_shader {
	unsigned int width;
	unsigned int scan_words;
	unsigned int column_step;
	uint16_t justify;
	struct run runs[LS_MAX_INPUTS];
	struct block *blocks;
	struct gap *gaps;
	unsigned int num_gaps;
};

static void set_references(struct ls_shader *shader, unsigned int column, uint16_t dark,
			   uint16_t white)
{
	struct block *block = &shader->blocks[column / LS_BLOCK];
	uint32_t range = white - dark;
	/* Rounded up, so that white gives full scale exactly. */
	uint32_t gain = (((uint32_t)LS_FULL_SCALE << 16) + range - 1) / range;

	block->dark[column % LS_BLOCK] = dark;
	block->range[column % LS_BLOCK] = range;
	block->gain_whole[column % LS_BLOCK] = gain >> 16;
	block->gain_fraction[column % LS_BLOCK] = gain & 0xffff;
}

static void plan_output(struct ls_shader *shader, const struct ls_pipeline_config *config,
			const struct ls_shading *shading, unsigned int input, bool *dead)
{
	const struct linescan_sensor *sensor = &config->sensor;
	struct run *run = &shader->runs[input % ls_sensor_outputs(sensor)];

	for (unsigned int pixel = 0; pixel < sensor->pixels; pixel++) {
		unsigned int column = ls_sensor_column(sensor, input, pixel);
		size_t at = (size_t)input * sensor->pixels + pixel;
		uint16_t dark = shading->dark ? shading->dark[at] : 0;
		uint16_t white = shading->white ? shading->white[at] : 0x10000 - shader->justify;

		if (column < config->x || column - config->x >= config->width)
			continue;
		column -= config->x;

		if (!run->count) {
			run->word = (size_t)pixel * config->scan_words + config->word[input];
			run->column = column;
		}
		run->count++;

		if (white > dark)
			set_references(shader, column, dark, white);
		dead[column] = white <= dark || (shading->dead && shading->dead[at]);
	}
}

static void plan_gaps(struct ls_shader *shader, const bool *dead)
{
	for (unsigned int column = 0; column < shader->width; column++) {
		if (!dead[column])
			continue;
		if (!column || !dead[column - 1])
			shader->gaps[shader->num_gaps++].start = column;
		shader->gaps[shader->num_gaps - 1].end = column + 1;
	}
}

struct ls_shader *ls_shader_create(const struct ls_pipeline_config *config, unsigned int phase,
				   unsigned int first_input)
{
	unsigned int outputs = ls_sensor_outputs(&config->sensor);
	struct ls_shader *shader = calloc(1, sizeof(*shader));
	bool *dead;

	if (!shader)
		return NULL;

	shader->width = config->width;
	shader->scan_words = config->scan_words;
	shader->column_step = config->sensor.interleaved ? outputs : 1;
	shader->justify = 1 << (16 - config->bits);
	shader->blocks = calloc(ls_plane_words(config->width) / LS_BLOCK, sizeof(*shader->blocks));
	shader->gaps = calloc(config->width / 2 + 1, sizeof(*shader->gaps));
	dead = calloc(config->width, sizeof(*dead));
	if (!shader->blocks || !shader->gaps || !dead) {
		free(dead);
		ls_shader_destroy(shader);
		return NULL;
	}

	for (unsigned int i = 0; i < outputs; i++)
		plan_output(shader, config, &config->shading[phase], first_input + i, dead);
	plan_gaps(shader, dead);
	free(dead);

	return shader;
}

void ls_shader_destroy(struct ls_shader *shader)
{
	if (!shader)
		return;
	free(shader->blocks);
	free(shader->gaps);
	free(shader);
}

static inline void gather(uint16_t *restrict to, size_t to_step, const uint16_t *restrict from,
			  size_t from_step, size_t count)
{
	for (; count >= 8; count -= 8, to += 8 * to_step, from += 8 * from_step)
#pragma GCC unroll 8
		for (size_t i = 0; i < 8; i++)
			to[i * to_step] = from[i * from_step];

	for (size_t i = 0; i < count; i++)
		to[i * to_step] = from[i * from_step];
}

/* Constant steps for the usual sensors let the compiler use vectors. */
static void gather_run(const struct ls_shader *shader, const struct run *run, const uint16_t *line,
		       uint16_t *plane)
{
	const uint16_t *from = line + run->word;
	uint16_t *to = plane + run->column;

	if (shader->column_step > 1)
		gather(to, shader->column_step, from, shader->scan_words, run->count);
	else if (shader->scan_words == 1)
		memcpy(to, from, run->count * sizeof(*to));
	else if (shader->scan_words == 3)
		gather(to, 1, from, 3, run->count);
	else
		gather(to, 1, from, shader->scan_words, run->count);
}

static void shade_block(uint16_t *restrict pixels, const struct block *restrict block,
			uint16_t justify)
{
	for (unsigned int i = 0; i < LS_BLOCK; i++) {
		uint16_t level = pixels[i] * (uint32_t)justify;
		uint16_t dark = block->dark[i];
		uint16_t range = block->range[i];

		level = (level > dark ? level : dark) - dark;
		level = level < range ? level : range;
		pixels[i] = level * (uint32_t)block->gain_whole[i] +
			    (uint16_t)(level * (uint32_t)block->gain_fraction[i] >> 16);
	}
}

/* A straight line between the live neighbours; at an edge, the one there is. */
static void fill_gap(uint16_t *plane, unsigned int width, const struct gap *gap)
{
	unsigned int steps = gap->end - gap->start + 1;
	uint64_t left, right;

	if (!gap->start && gap->end == width)
		return;

	left = plane[gap->start ? gap->start - 1 : gap->end];
	right = gap->end < width ? plane[gap->end] : left;
	for (unsigned int i = 1; i < steps; i++)
		plane[gap->start + i - 1] = (left * (steps - i) + right * i + steps / 2) / steps;
}

void ls_shader_run(const struct ls_shader *shader, const uint16_t *line, uint16_t *plane)
{
	size_t blocks = ls_plane_words(shader->width) / LS_BLOCK;

	for (unsigned int i = 0; i < LS_MAX_INPUTS; i++)
		gather_run(shader, &shader->runs[i], line, plane);

	for (size_t i = 0; i < blocks; i++)
		shade_block(plane + i * LS_BLOCK, &shader->blocks[i], shader->justify);

	for (unsigned int i = 0; i < shader->num_gaps; i++)
		fill_gap(plane, shader->width, &shader->gaps[i]);
}
