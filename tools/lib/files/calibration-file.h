/* SPDX-License-Identifier: GPL-2.0-only */
/* What a calibration holds. */
#ifndef LS_CALIBRATION_H
#define LS_CALIBRATION_H

#include "device/device.h"

#define LS_CONDITIONS_SIZE	4096
#define LS_MAX_CHIP_WORDS	(LS_MAX_INPUTS * LS_MAX_PIXELS)

/**
 * struct ls_calibration - the settings and references for one mode and window
 * @conditions: the device and settings that it is for, as "name value" lines
 * @window: the pixels that it covers
 * @inputs: the sensor's outputs
 * @colors: 3 under a colour sequence, otherwise 1
 * @exposure: nanoseconds, for each of ls_exposures()
 * @gain: millionths of a dB, for each input
 * @offset: calibbias, for each input
 * @dark: levels without light, scaled to 16 bits, as [input][pixel]
 * @white: levels on white, as [color][input][pixel]
 * @dead: 1 for each pixel that is filled in, as [input][pixel]
 * @chip_words: entries of @chip
 * @chip: tables and registers of a chip that corrects pixels by itself
 * @checked: if a scan made it, the picture's columns that were seen to be white; not saved
 */
struct ls_calibration {
	char conditions[LS_CONDITIONS_SIZE];
	struct ls_window window;
	unsigned int inputs;
	unsigned int colors;
	int64_t exposure[LS_COLORS];
	int64_t gain[LS_MAX_INPUTS];
	int64_t offset[LS_MAX_INPUTS];
	uint16_t *dark;
	uint16_t *white;
	uint8_t *dead;
	size_t chip_words;
	uint16_t *chip;
	struct ls_window checked;
};

static inline size_t ls_calibration_samples(const struct ls_calibration *cal)
{
	return (size_t)cal->inputs * cal->window.count;
}

static inline bool ls_window_is_whole(const struct linescan_device *dev,
				      const struct ls_window *window)
{
	return !window->first && window->count >= dev->sensor.pixels;
}

struct ls_calibration *ls_calibration_create(const struct ls_window *window, unsigned int inputs,
					     unsigned int colors);
int ls_calibration_reserve_chip(struct ls_calibration *cal, size_t words);
void ls_calibration_free(struct ls_calibration *cal);

int ls_read_conditions(struct linescan_device *dev, char conditions[LS_CONDITIONS_SIZE]);

/* How certain it is that a calibration was made on this scanner. */
enum ls_owner {
	LS_OWNER_SURE,
	LS_OWNER_LIKELY,	/* if the host was renamed, or the id has changed */
	LS_OWNER_TWIN,		/* unless two scanners have swapped their ids */
};

/* One of those, or -ESTALE if it was made on another. */
int ls_calibration_owner(struct linescan_device *dev, const struct ls_calibration *cal);

/* Whether @cal knows its scanner as version 1.0.0 did, and that as "DEVICE on HOST". */
bool ls_names_a_host(const struct ls_calibration *cal);
void ls_describe_owner(const struct ls_calibration *cal, char *text, size_t size);

/* -ESTALE, with the difference as the message, unless @cal is for this device as it is now. */
int ls_calibration_fits(struct linescan_device *dev, const struct ls_calibration *cal);

int ls_calibration_apply(struct linescan_device *dev, const struct ls_calibration *cal);

unsigned int ls_count_dead(const struct ls_calibration *cal);

/* The file's bytes, which the caller frees, and back. */
int ls_calibration_encode(const struct ls_calibration *cal, char **text, size_t *size);
int ls_calibration_decode(const char *text, size_t size, struct ls_calibration **cal);

#endif
