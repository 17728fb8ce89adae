/* SPDX-License-Identifier: GPL-2.0-only */
/* An open scanner, as the library's files share it. */
#ifndef LS_DEVICE_H
#define LS_DEVICE_H

#include <iio.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "picture/pipeline.h"
#include "util/error.h"
#include "util/thread.h"

#define LS_COLORS	3
#define LS_FINGERPRINT_SIZE	1024

/* The driver reports a dead bridge sooner; this is for a dead network. */
#define LS_TIMEOUT_MS	20000

enum ls_light {
	LS_LIGHT_NONE,
	LS_LIGHT_WHITE,
	LS_LIGHT_RGB,
};

enum ls_mode {
	LS_MODE_GRAY,
	LS_MODE_COLOR,
	LS_MODE_DEFAULT,
};

struct ls_options {
	enum ls_mode mode;
	unsigned int depth;		/* 0: 8, or 16 if raw */
	bool linear;
	bool raw;
	unsigned int x, y, width, height;
	unsigned int dpi;
	unsigned int settle_seconds;
	bool pixel_black;
};

/* The pixels of each output that are captured. */
struct ls_window {
	unsigned int first;
	unsigned int count;
};

struct ls_claim {
	unsigned int depth;
	uint64_t token;			/* 0 if the driver holds no claim of ours */
	_Atomic int64_t renewed_ms;
	struct ls_ticker keeper;
};

struct linescan_device {
	char *uri;			/* NULL for this machine */
	struct iio_context *context;
	struct iio_device *iio;
	pthread_mutex_t link_lock;	/* held for a request to iiod; guards link_lost */
	bool link_lost;
	struct ls_claim claim;

	/* Copies, because a new connection replaces libiio's strings. */
	char id[32];
	char chip[32];
	char fingerprint[LS_FINGERPRINT_SIZE];
	char host[256];
	unsigned int bits;
	enum ls_light light;
	struct ls_sensor sensor;

	struct ls_options options;
	struct ls_image_info picture;	/* width 0: to be worked out from the options */
	struct ls_calibration *calibration;
	struct ls_scan *scan;
	uint64_t lines_lost;
	struct ls_saved_attr *saved;

	atomic_bool cancelled;
	atomic_bool page_ended;
	sem_t wake;			/* a line came, or one of the two above */

	void (*report)(void *data, enum linescan_level level, const char *text);
	void *report_data;
};

extern const char *const ls_color_names[LS_COLORS];

/* linescan_list(), with libiio's devices. */
int ls_each_scanner(const char *uri, void (*found)(void *data, const struct iio_device *iio),
		    void *data);

/* Connects anew and finds the same scanner. A failure leaves the old connection. */
int ls_reconnect(struct linescan_device *dev);

/* The channel of sensor.inputs[@input]; NULL if the chip has no such pin. */
struct iio_channel *ls_input_channel(const struct linescan_device *dev, unsigned int input);

__printf(3, 4) void ls_report(struct linescan_device *dev, enum linescan_level level,
			      const char *format, ...);

static inline unsigned int ls_max_code(const struct linescan_device *dev)
{
	return (1U << dev->bits) - 1;
}

static inline bool ls_has_color(const struct linescan_device *dev)
{
	return dev->sensor.rgb || dev->light == LS_LIGHT_RGB;
}

static inline bool ls_wants_color(const struct linescan_device *dev)
{
	if (dev->options.mode == LS_MODE_DEFAULT)
		return ls_has_color(dev);
	return dev->options.mode == LS_MODE_COLOR;
}

/* Colour comes from the LEDs in turn, not from the sensor. */
static inline bool ls_wants_sequence(const struct linescan_device *dev)
{
	return ls_wants_color(dev) && !dev->sensor.rgb;
}

#endif
