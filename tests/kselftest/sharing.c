// SPDX-License-Identifier: GPL-2.0-only
/*
 * The claim, and what tells streams and scanners apart.
 * boards: rack
 */
#include <errno.h>

#include "rack-fixture.h"

ON_EACH(ON_BOTH, a_claim_is_one_program_s)
{
	static const char *const bad[] = { "take", "take 0", "take x", "take -1", "have 1", "1" };

	REQUIRE_EQ(0, slot_get(slot, "claim"));
	REQUIRE_EQ(-ESTALE, slot_try(slot, "claim", "keep 7"));
	for (unsigned int n = 0; n < ARRAY_SIZE(bad); n++)
		REQUIRE_EQ(-EINVAL, slot_try(slot, "claim", bad[n]));

	slot_set(slot, "claim", "take 7");
	REQUIRE(slot_get(slot, "claim") <= 3000);
	REQUIRE_EQ(-ESTALE, slot_try(slot, "claim", "keep 8"));
	REQUIRE_EQ(-ESTALE, slot_try(slot, "claim", "drop 8"));
	REQUIRE_EQ(-EBUSY, slot_try(slot, "claim", "take 8"));
	slot_set(slot, "claim", "drop 7");
	REQUIRE_EQ(0, slot_get(slot, "claim"));
	REQUIRE_EQ(-ESTALE, slot_try(slot, "claim", "keep 7"));
}

ON_EACH(ON_BOTH, a_claim_lapses)
{
	slot_set(slot, "claim", "take 7");
	AWAIT(!slot_get(slot, "claim"));
	slot_set(slot, "claim", "keep 7");
	REQUIRE(slot_get(slot, "claim") > 0);

	AWAIT(!slot_try(slot, "claim", "take 18446744073709551615"));
	REQUIRE_EQ(-ESTALE, slot_try(slot, "claim", "keep 7"));
	slot_set(slot, "claim", "drop 18446744073709551615");
}

ON_EACH(ON_BOTH, streams_are_numbered)
{
	long before = slot_get(slot, "stream_number");

	slot_get(slot, "in_voltage0_raw");
	REQUIRE_STREQ("idle", attr_get(&slot->s, "stream_state"));
	slot_start(slot);
	REQUIRE_EQ(0, slot_read(slot, 1));
	REQUIRE_STREQ("running", attr_get(&slot->s, "stream_state"));
	REQUIRE_EQ(before + 1, slot_get(slot, "stream_number"));

	sim_write(slot, "reset_bridge", "1");
	AWAIT(!strcmp("failed", attr_get(&slot->s, "stream_state")));
	slot_stop(slot);
	REQUIRE_STREQ("idle", attr_get(&slot->s, "stream_state"));
	slot_forgive(slot);
}

ON_EACH(ON_ALL, the_firmware_path_is_the_node_s)
{
	const char *path = attr_get(&slot->s, "firmware_path");

	REQUIRE_STREQ(slot->label, file_get(text("/sys/firmware/devicetree/base%s/label", path)));
}

TEST_HARNESS_MAIN
