// SPDX-License-Identifier: GPL-2.0-only
/*
 * A stream that moves backs up for a line that it has lost, on both links.
 * boards: flatbed@6.12 flatbed-dma@6.12
 */
#include <errno.h>

#include "machine.h"
#include "rack-fixture.h"

static bool require_later(struct slot *slot, long number)
{
	static int64_t last;

	REQUIRE(line_timestamp(&slot->s, 0) > last);
	last = line_timestamp(&slot->s, 0);

	return false;
}

MACHINE_TEST(a_full_buffer_leaves_no_seam)
{
	home(slot);
	load_bands(slot, 6);
	/* Scans of 16 bytes: the buffer holds 52 of these lines, so it fills within a row. */
	slot->mask |= SCAN_TIMESTAMP;
	slot->inspect = require_later;
	slot_set(slot, "line_length", "5100");
	slot_set(slot, "illumination", "sequence");
	set_feed(slot, PAGE, 6, 22);
	start_feed(slot);

	AWAIT(slot_get(slot, "lines_delivered") && !sim_number(slot, "motor"));
	REQUIRE_EQ(52, slot_get(slot, "lines_delivered"));
	REQUIRE_STREQ("moving", attr_get(&slot->s, "motion_state"));
	REQUIRE_EQ(0, sim_number(slot, "running"));

	read_page(slot, 22, 3);
	REQUIRE_EQ(1, slot_get(slot, "feed_restarts"));
}

MACHINE_TEST(lost_and_damaged_frames_leave_no_seam)
{
	static const char * const faults[] = { "lose_frame", "flip_bit" };
	unsigned int n;

	home(slot);
	load_bands(slot, 4);
	slot_set(slot, "illumination", "sequence");
	set_feed(slot, PAGE, 4, 30);

	/* Each pass loses its line 20 and all after it, the stream's last one too. */
	for (n = 0; n < ARRAY_SIZE(faults); n++) {
		sim_write(slot, "fault_first_line", "20");
		sim_write(slot, "fault_last_line", n ? "20" : "1000");
		sim_write(slot, faults[n], "1");
		start_feed(slot);
		read_page(slot, 30, 3);
		REQUIRE_EQ(4, slot_get(slot, "feed_restarts"));
		sim_write(slot, faults[n], "0");
	}

	sim_write(slot, "fault_first_line", "0");
	sim_write(slot, "fault_last_line", "0");
	sim_write(slot, "lose_frame", "1");
	start_feed(slot);
	REQUIRE_EQ(-EIO, scanner_read_line(&slot->s));
	REQUIRE_STREQ("failed", settle(slot));
}

TEST_HARNESS_MAIN
