// SPDX-License-Identifier: GPL-2.0-only
/*
 * Registers of an AKM front end.
 *
 * A change is first staged. akm_get() shows staged fields, so the backend can
 * judge a setting before the chip or the cache has seen it. A commit then
 * writes all of it or nothing. When a write fails, nobody knows what the chip
 * took: the cache goes back to the old values, and every register is written
 * again before the chip is next used.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/pm_runtime.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "../../compat.h"
#include "afe.h"

static unsigned int akm_cached(struct akm_afe *afe, unsigned int reg)
{
	unsigned int value = 0;

	/* A flat cache with defaults never misses. */
	regmap_read(afe->regmap, reg, &value);

	return value;
}

static unsigned int akm_with_staged(struct akm_afe *afe, unsigned int reg)
{
	return (akm_cached(afe, reg) & ~afe->staged_mask[reg]) | afe->staged[reg];
}

static unsigned int akm_insert(unsigned int value, struct akm_field field, unsigned int code)
{
	return (value & ~field.mask) | ((code << __ffs(field.mask)) & field.mask);
}

static unsigned int akm_get_bits(struct akm_afe *afe, unsigned int reg, unsigned int mask)
{
	return mask ? (akm_with_staged(afe, reg) & mask) >> __ffs(mask) : 0;
}

unsigned int akm_get(struct akm_afe *afe, struct akm_field field)
{
	return akm_get_bits(afe, field.reg, field.mask) |
	       akm_get_bits(afe, field.high_reg, field.high_mask) << BITS_PER_BYTE;
}
EXPORT_SYMBOL_LINESCAN(akm_get, IIO_AKM_AFE);

static void akm_stage_bits(struct akm_afe *afe, struct akm_field bits, unsigned int code)
{
	afe->staged_mask[bits.reg] |= bits.mask;
	afe->staged[bits.reg] = akm_insert(afe->staged[bits.reg], bits, code);
}

void akm_stage(struct akm_afe *afe, struct akm_field field, unsigned int code)
{
	akm_stage_bits(afe, field, code);
	if (field.high_mask)
		akm_stage_bits(afe, AKM_FIELD(field.high_reg, field.high_mask),
			       code >> BITS_PER_BYTE);
}
EXPORT_SYMBOL_LINESCAN(akm_stage, IIO_AKM_AFE);

void akm_discard(struct akm_afe *afe)
{
	memset(afe->staged_mask, 0, sizeof(afe->staged_mask));
	memset(afe->staged, 0, sizeof(afe->staged));
}

/* Change the cache alone: the chip made the change itself, or a restore follows. */
void akm_remember(struct akm_afe *afe, struct akm_field field, unsigned int code)
{
	regcache_cache_only(afe->regmap, true);
	regmap_write(afe->regmap, field.reg, akm_insert(akm_cached(afe, field.reg), field, code));
	regcache_cache_only(afe->regmap, false);
}
EXPORT_SYMBOL_LINESCAN(akm_remember, IIO_AKM_AFE);

void akm_remember_staged(struct akm_afe *afe)
{
	unsigned int reg;

	for (reg = 0; reg < AKM_REGISTERS; reg++)
		if (afe->staged_mask[reg])
			akm_remember(afe, AKM_REGISTER(reg), akm_with_staged(afe, reg));

	akm_discard(afe);
}

int akm_write_uncached(struct akm_afe *afe, unsigned int reg, unsigned int value)
{
	const struct reg_sequence write = { .reg = reg, .def = value };

	return regmap_multi_reg_write_bypassed(afe->regmap, &write, 1);
}
EXPORT_SYMBOL_LINESCAN(akm_write_uncached, IIO_AKM_AFE);

int akm_read_uncached(struct akm_afe *afe, unsigned int reg, unsigned int *value)
{
	int ret;

	regcache_cache_bypass(afe->regmap, true);
	ret = regmap_read(afe->regmap, reg, value);
	regcache_cache_bypass(afe->regmap, false);

	return ret;
}
EXPORT_SYMBOL_LINESCAN(akm_read_uncached, IIO_AKM_AFE);

/*
 * regcache_sync() would skip defaults, which some of these chips lack after
 * power-up, and would begin with register 0, which sets every one of them going.
 */
int akm_restore(struct akm_afe *afe)
{
	int i, ret;

	afe->stale = true;
	if (!afe->group->powered)
		return -ENODEV;

	if (afe->chip->prepare) {
		ret = afe->chip->prepare(afe);
		if (ret)
			return ret;
	}

	for (i = afe->config->num_reg_defaults - 1; i >= 0; i--) {
		unsigned int reg = afe->config->reg_defaults[i].reg;

		ret = akm_write_uncached(afe, reg, akm_cached(afe, reg));
		if (ret)
			return ret;
	}

	afe->stale = false;

	return 0;
}
EXPORT_SYMBOL_LINESCAN(akm_restore, IIO_AKM_AFE);

/* Bring a register back to its cached value: now if possible, else before the next use. */
void akm_rewrite(struct akm_afe *afe, unsigned int reg)
{
	if (!afe->stale && !akm_write_uncached(afe, reg, akm_cached(afe, reg)))
		return;

	if (akm_restore(afe))
		dev_warn_ratelimited(afe->dev, "cannot write register %u\n", reg);
}
EXPORT_SYMBOL_LINESCAN(akm_rewrite, IIO_AKM_AFE);

/* For a change that cannot be refused, such as a stop. */
void akm_force(struct akm_afe *afe, struct akm_field field, unsigned int code)
{
	akm_remember(afe, field, code);
	akm_rewrite(afe, field.reg);
}
EXPORT_SYMBOL_LINESCAN(akm_force, IIO_AKM_AFE);

void akm_release(struct akm_afe *afe)
{
	pm_runtime_mark_last_busy(afe->dev);
	pm_runtime_put_autosuspend(afe->dev);
}
EXPORT_SYMBOL_LINESCAN(akm_release, IIO_AKM_AFE);

/* On success the chip runs and equals the cache, until akm_release(). */
int akm_wake(struct akm_afe *afe)
{
	int ret;

	ret = pm_runtime_resume_and_get(afe->dev);
	if (ret)
		return ret;

	ret = akm_ensure_power(afe->indio_dev);
	if (!ret && afe->stale)
		ret = akm_restore(afe);
	if (ret)
		akm_release(afe);

	return ret;
}
EXPORT_SYMBOL_LINESCAN(akm_wake, IIO_AKM_AFE);

static int akm_write_staged(struct akm_afe *afe)
{
	int reg, ret;

	for (reg = AKM_REGISTERS - 1; reg >= 0; reg--) {
		if (!afe->staged_mask[reg])
			continue;

		ret = akm_write_uncached(afe, reg, akm_with_staged(afe, reg));
		if (ret) {
			akm_restore(afe);
			return ret;
		}
	}

	akm_remember_staged(afe);

	return 0;
}

/* With nothing staged, this only makes sure that the chip equals the cache. */
int akm_commit(struct akm_afe *afe)
{
	int ret;

	ret = akm_wake(afe);
	if (!ret) {
		ret = akm_write_staged(afe);
		akm_release(afe);
	}

	akm_discard(afe);

	return ret;
}
EXPORT_SYMBOL_LINESCAN(akm_commit, IIO_AKM_AFE);

/* A user's change to a field that has no bearing on the mode. */
int akm_set(struct akm_afe *afe, struct akm_field field, unsigned int code)
{
	int ret;

	ret = linescan_wait_for_idle(afe->ls);
	if (ret)
		return ret;

	akm_stage(afe, field, code);

	return akm_commit(afe);
}
EXPORT_SYMBOL_LINESCAN(akm_set, IIO_AKM_AFE);
