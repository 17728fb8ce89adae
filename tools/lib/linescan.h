/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * liblinescan: calibrated pictures from a line scan front end, through libiio.
 *
 *	linescan_open(NULL, NULL, &dev);
 *	linescan_set(dev, "mode", "gray");
 *	linescan_prepare(dev);
 *	linescan_start(dev);
 *	while (linescan_read_row(dev, row) > 0)
 *		use(row);
 *	linescan_stop(dev);
 *	linescan_close(dev);
 *
 * A function that fails returns a negative errno and leaves a message for
 * linescan_error(). A device belongs to one thread at a time; only
 * linescan_cancel() and linescan_end_page() may come from elsewhere.
 *
 * linescan_calibrate(), linescan_prepare() and a scan keep other programs off
 * the scanner, or fail with -EBUSY if another has it. They also replace a
 * connection to iiod that was lost. An open device that is idle blocks nobody.
 */
#ifndef LINESCAN_H
#define LINESCAN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct linescan_device;

/* Why this thread's last call failed. */
const char *linescan_error(void);

/*
 * Calls @found for each scanner and returns their number. @uri is a libiio
 * URI such as "ip:raspberrypi.local", or NULL for this machine.
 */
int linescan_list(const char *uri, void (*found)(void *data, const char *id, const char *chip),
		  void *data);

/* @name is an id ("iio:device0"), a label or a chip's name; NULL takes the only scanner. */
int linescan_open(const char *uri, const char *name, struct linescan_device **device);
void linescan_close(struct linescan_device *dev);

const char *linescan_id(const struct linescan_device *dev);
const char *linescan_chip(const struct linescan_device *dev);

/*
 * Sets an option for the next calibration or scan. linescan(1) lists them all.
 *
 *	mode		gray, color
 *	depth		8, 16
 *	tone		srgb, linear
 *	raw		yes, no: converter codes without shading or tone curve
 *	region		X,Y,W,H in sensor pixels and lines; 0 for W or H is "all"
 *	lines		the region's height; 0 scans until linescan_end_page()
 *	resolution	dpi, up to the sensor's; 0 for the sensor's
 */
int linescan_set(struct linescan_device *dev, const char *option, const char *value);

/* Sets options from a file. NULL reads the user's file, if there is one. */
int linescan_load_config(struct linescan_device *dev, const char *path);

enum linescan_property {
	LINESCAN_SENSOR_WIDTH,		/* pixels, all outputs together */
	LINESCAN_SENSOR_DPI,		/* 0 if unknown */
	LINESCAN_SENSOR_HAS_COLOR,	/* by its own rows or by the light */
	/* The picture that the present options give */
	LINESCAN_WIDTH,
	LINESCAN_HEIGHT,		/* 0 if it has no end */
	LINESCAN_CHANNELS,		/* 1, or 3 for red, green, blue */
	LINESCAN_DEPTH,			/* 8, or 16 in the CPU's byte order */
	LINESCAN_ROW_BYTES,
	LINESCAN_DPI,			/* 0 if unknown */
	/* The running or last scan */
	LINESCAN_LINES_LOST,
	/* The calibration in use */
	LINESCAN_DEAD_PIXELS,
};

/* The property's value; a negative errno if the options do not suit the device. */
int64_t linescan_get(struct linescan_device *dev, enum linescan_property property);

enum linescan_level {
	LINESCAN_PROGRESS,
	LINESCAN_WARNING,
};

/* @report gets a line of text for each step and warning, in the calling thread. */
void linescan_set_reporter(struct linescan_device *dev,
			   void (*report)(void *data, enum linescan_level level, const char *text),
			   void *data);

/* Calibrates for the present mode and region, on the white that lies under the sensor. */
int linescan_calibrate(struct linescan_device *dev);

/*
 * A NULL @path is the store: /var/lib/linescan, or the state directory of a
 * user who cannot write there. The newest file that fits is used. Loading
 * fails with -ESTALE if the file was made for another device or other
 * settings, and with -EBADMSG if it is damaged.
 */
int linescan_save_calibration(struct linescan_device *dev, const char *path);
int linescan_load_calibration(struct linescan_device *dev, const char *path);

/*
 * Keeps the calibration in use if it fits, else loads the saved one, else
 * calibrates: then it fails with -EMEDIUMTYPE if no plain white lies there.
 */
int linescan_prepare(struct linescan_device *dev);

/* Starts a scan. Without a calibration it takes the device's settings as they are. */
int linescan_start(struct linescan_device *dev);

/*
 * Waits for the next row of LINESCAN_ROW_BYTES. Returns 1, 0 after the last
 * row, or -ECANCELED. Lost lines are filled in. After a fault, the rows that
 * were captured come first.
 */
int linescan_read_row(struct linescan_device *dev, void *row);

/* Ends the scan and puts the device's settings back. */
int linescan_stop(struct linescan_device *dev);

/*
 * Makes the running call, or else the next one that needs lines, return
 * -ECANCELED. linescan_stop() withdraws it. Safe in a signal handler.
 */
void linescan_cancel(struct linescan_device *dev);

/* Takes no more lines; the rows already captured still come. Safe in a signal handler. */
void linescan_end_page(struct linescan_device *dev);

#ifdef __cplusplus
}
#endif

#endif
