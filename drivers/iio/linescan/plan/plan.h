/* SPDX-License-Identifier: GPL-2.0-only */
/* The board, the user's settings, and the plan that is made of them. */
#ifndef _LINESCAN_PLAN_H_
#define _LINESCAN_PLAN_H_

#include <linux/iio/linescan.h>

#include "../bridge/bridge.h"

#define LINESCAN_MAX_PIXELS	65535

enum linescan_light {
	LINESCAN_LIGHT_NONE,
	LINESCAN_LIGHT_WHITE,
	LINESCAN_LIGHT_RGB,
};

/* A white lamp has the first two; the colours are in the order of enum linescan_color. */
enum linescan_illumination {
	LINESCAN_ILLUMINATION_OFF,
	LINESCAN_ILLUMINATION_WHITE,
	LINESCAN_ILLUMINATION_RED,
	LINESCAN_ILLUMINATION_GREEN,
	LINESCAN_ILLUMINATION_BLUE,
	LINESCAN_ILLUMINATION_SEQUENCE,
};

enum linescan_trigger_source {
	LINESCAN_TRIGGER_INTERNAL,
	LINESCAN_TRIGGER_EXTERNAL,
	LINESCAN_TRIGGER_ENCODER,
	LINESCAN_TRIGGER_SOURCES
};

extern const char * const linescan_trigger_source_names[LINESCAN_TRIGGER_SOURCES];

/* The sensor and its wiring, from the device tree. */
struct linescan_board {
	u32 pixels;
	u32 dummy_pixels;
	u32 resolution_dpi;
	u32 row_spacing;
	u32 inputs[LINESCAN_MAX_INPUTS];
	unsigned int num_inputs;
	const char *color;
	const char *arrangement;
	bool ccd;
	u32 clocks_per_pixel;
	/* In 32nds of a pixel. */
	u32 clock_delay;
	enum linescan_light light;
	u8 active_low;
	u32 capture_phase;
	/* Negative if the chip's own holds. */
	int pipeline_delay;
	bool reordered;
	u32 input_order[LINESCAN_MAX_INPUTS];
};

/* What the user asked for. A plan has what comes of it. */
struct linescan_settings {
	u32 rate;
	u32 length;
	u32 offset;
	u64 line_uhz;
	/* A rate that the user wrote is met or refused; a default gives way. */
	bool rate_is_firm;
	bool line_rate_is_firm;
	u32 illumination;
	u64 exposure_ns[LINESCAN_COLORS];
	u32 trigger_source;
	u32 trigger_divider;
	u32 feed;
};

struct linescan_plan {
	struct linescan_mode mode;
	struct linescan_geometry geometry;
	struct linescan_program program;
	u32 tick_hz;
	u32 pixel_ticks;
	/* Pixel periods that the sensor's start pulses take. */
	u32 pulse_pixels;
	u32 min_rate;
	u32 max_rate;
	u64 line_uhz;
	u64 min_line_uhz;
	u64 max_line_uhz;
	/* In pixel periods. */
	u32 exposure[LINESCAN_COLORS];
	u32 max_exposure;
	/* The illumination of each line in a cycle of program.colors. */
	u8 line_light[LINESCAN_COLORS];
	/* Why there is no such plan. */
	const char *refusal;
};

/* board.c */
int linescan_read_board(struct linescan *ls);

/* plan.c */
int linescan_make_plan(struct linescan *ls, const struct linescan_settings *settings,
		       unsigned long inputs, struct linescan_plan *plan);
int linescan_refuse(struct linescan_plan *plan, const char *reason);
u32 linescan_ns_to_pixels(const struct linescan_plan *plan, u64 ns);
u64 linescan_pixels_to_ns(const struct linescan_plan *plan, u32 pixels);
void linescan_add_window(struct linescan_plan *plan, enum linescan_output output,
			 u32 on, u32 length, u8 color_mask);
struct linescan_range linescan_length_range(struct linescan *ls);
struct linescan_range linescan_offset_range(struct linescan *ls);
bool linescan_in_range(struct linescan_range range, u32 value);

/* settings.c */
unsigned long linescan_chosen_inputs(struct linescan *ls);
int linescan_try_settings(struct linescan *ls, const struct linescan_settings *settings,
			  unsigned long inputs, struct linescan_plan *plan);
int linescan_current_plan(struct linescan *ls, struct linescan_plan *plan);
int linescan_commit_settings(struct linescan *ls, const struct linescan_settings *settings,
			     struct linescan_plan *plan);

/* light.c */
u32 linescan_light_min_period(const struct linescan_plan *plan);
int linescan_plan_light(struct linescan *ls, const struct linescan_settings *settings,
			struct linescan_plan *plan);

/* snapshot.c */
int linescan_test_link(struct linescan *ls);

/* attrs.c */
const struct iio_chan_spec_ext_info *devm_linescan_attributes(struct linescan *ls);

#endif
