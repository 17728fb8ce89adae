// SPDX-License-Identifier: GPL-2.0-only
/* Getting a calibration for a scan: the one in use, a stored one, or a new one. */
#include "calibration/conditions.h"
#include "calibration/plain-white.h"
#include "device/machine.h"

/*
 * From inside, a patch of print is as even as paper. A quick, grey calibration of
 * the whole line shows what lies beside it. If that cannot be had, so be it: the
 * rest of the line is not needed for the scan.
 */
static int check_surroundings(struct linescan_device *dev)
{
	struct ls_calibration *part = dev->calibration;
	struct ls_options options = dev->options;
	typeof(dev->report) report = dev->report;
	int ret;

	ls_report(dev, LINESCAN_PROGRESS, "Looking at the whole line");
	dev->calibration = NULL;
	dev->report = NULL;
	dev->options = (struct ls_options){ .mode = LS_MODE_GRAY,
					    .exposure = options.exposure,
					    .pixel_black = options.pixel_black };
	ret = linescan_calibrate(dev);
	dev->options = options;
	dev->report = report;

	if (!ret)
		ret = ls_check_white(dev, dev->calibration);
	else if (ret != -ECANCELED && ret != -ENOLCK && ret != -EPIPE)
		ret = 0;
	ls_calibration_free(dev->calibration);
	dev->calibration = part;
	return ret;
}

static struct ls_window region_columns(const struct linescan_device *dev)
{
	return (struct ls_window){ dev->options.x, ls_region_width(dev) };
}

/* A window can be wider than the region that it was chosen for, and have print in the rest. */
static bool region_was_checked(const struct linescan_device *dev)
{
	struct ls_window checked = dev->calibration->checked, region = region_columns(dev);

	return !checked.count || (region.first >= checked.first &&
				  region.first + region.count <= checked.first + checked.count);
}

/* Nobody asked for this calibration, so the page may already be loaded. */
static int calibrate_unasked(struct linescan_device *dev)
{
	int ret;

	if (dev->light == LINESCAN_LIGHT_NONE)
		ls_report(dev, LINESCAN_WARNING,
			  "no stored calibration fits, so what the sensor sees now is taken for white: for a camera or a spectrometer, cap the lens and run linescan calibrate --dark");
	ret = linescan_calibrate(dev);
	if (ret)
		return ret;
	ret = ls_check_white(dev, dev->calibration);
	if (!ret && !ls_machine_has_white(&dev->machine) &&
	    !ls_window_is_whole(&dev->sensor, &dev->calibration->window))
		ret = check_surroundings(dev);
	if (!ret) {
		dev->calibration->checked = region_columns(dev);
		return 0;
	}

	ls_calibration_free(dev->calibration);
	dev->calibration = NULL;
	if (ret != -EMEDIUMTYPE)
		return ret;
	if (ls_machine_has_white(&dev->machine))
		return linescan_fail(EMEDIUMTYPE,
				     "no stored calibration fits, and %s; clean the scanner's own white, and check where the overlay puts it",
				     linescan_error());
	return linescan_fail(EMEDIUMTYPE,
			     "no stored calibration fits, and %s; put white paper under the sensor and run linescan calibrate",
			     linescan_error());
}

static int prepare(struct linescan_device *dev)
{
	int ret;

	if (dev->calibration && region_was_checked(dev)) {
		ret = ls_calibration_fits(dev, dev->calibration);
		if (ret != -ESTALE)
			return ret;
	}

	ret = linescan_load_calibration(dev, NULL);
	if (!ret)
		ls_report(dev, LINESCAN_PROGRESS, "Using the saved calibration");
	if (ret == -ESTALE)
		ls_report(dev, LINESCAN_WARNING, "%s; calibrating on what lies under the sensor",
			  linescan_error());
	if (ret == -ESTALE || ret == -ENOENT)
		return calibrate_unasked(dev);
	return ret;
}

int linescan_prepare(struct linescan_device *dev)
{
	int ret = linescan_claim(dev);

	if (ret)
		return ret;
	ret = prepare(dev);
	linescan_release(dev);
	return ret;
}
