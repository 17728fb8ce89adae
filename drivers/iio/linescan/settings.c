// SPDX-License-Identifier: GPL-2.0-only
/* Which changes to the settings are allowed. */
#include <linux/device.h>

#include "backend.h"
#include "compat.h"

/* -EINVAL if the chip's settings, as they are now, rule out the user's others. */
int linescan_check_settings(struct linescan *ls)
{
	struct linescan_settings settings = ls->settings;
	struct linescan_plan plan;

	lockdep_assert_held(&ls->lock);

	settings.line_rate_is_firm = false;
	if (linescan_make_plan(ls, &settings, linescan_chosen_inputs(ls), &plan)) {
		dev_dbg(ls->dev, "refused: %s\n", plan.refusal);
		return -EINVAL;
	}

	if (settings.line_uhz > plan.max_line_uhz)
		ls->settings.line_rate_is_firm = false;

	return 0;
}
EXPORT_SYMBOL_LINESCAN(linescan_check_settings, IIO_LINESCAN);
