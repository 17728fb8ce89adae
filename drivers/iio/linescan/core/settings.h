/* SPDX-License-Identifier: GPL-2.0-only */
/* Which changes to the settings are allowed. */
#ifndef _LINESCAN_SETTINGS_H_
#define _LINESCAN_SETTINGS_H_

#include "state.h"

unsigned long linescan_chosen_inputs(struct linescan *ls);
int linescan_plan_lines(struct linescan *ls, const struct linescan_settings *settings,
			unsigned long inputs, struct linescan_plan *plan);
int linescan_try_settings(struct linescan *ls, const struct linescan_settings *settings,
			  unsigned long inputs, struct linescan_plan *plan);
int linescan_current_plan(struct linescan *ls, struct linescan_plan *plan);
int linescan_record_refusal(struct linescan *ls, const struct linescan_plan *plan);
int linescan_commit_settings(struct linescan *ls, const struct linescan_settings *settings,
			     struct linescan_plan *plan);

#endif
