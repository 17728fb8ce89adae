/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drivers of AKM's scanner front ends share. */
#ifndef _AKM_AFE_H_
#define _AKM_AFE_H_

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/iio/iio.h>
#include <linux/iio/linescan.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/regmap.h>
#include <linux/types.h>

#define AKM_REGISTERS		16
#define AKM_MAX_SUPPLIES	3
#define AKM_MAX_TABLES		3
#define AKM_OFFSET_ZERO		128

struct akm_afe;
struct spi_device;

/* A field of more than eight bits has the rest in a second register. */
struct akm_field {
	u8 reg;
	u8 mask;
	u8 high_reg;
	u8 high_mask;
};

#define AKM_FIELD(_reg, _mask)	((struct akm_field){ (_reg), (_mask) })
#define AKM_REGISTER(_reg)	AKM_FIELD(_reg, GENMASK(7, 0))

/**
 * struct akm_setting - a register field that the user sets
 * @name: its attribute
 * @field: where it is
 * @names: the name of each code; NULL for a code that must not be used
 * @count: entries in @names
 * @range: without @names, the least number, the step and the greatest number
 * @at_code_0: the number of code 0; each further code is one step away from it
 * @property: optional; gives the start-up value: a cell for a number, else a string
 * @stage: optional; stages what must change with the field, before the field
 */
struct akm_setting {
	const char *name;
	struct akm_field field;
	const char *const *names;
	unsigned int count;
	u16 range[3];
	u16 at_code_0;
	const char *property;
	void (*stage)(struct akm_afe *afe, unsigned int code);
};

#define AKM_NAMES(...)							\
	.names = (const char *const []){ __VA_ARGS__ },			\
	.count = sizeof((const char *[]){ __VA_ARGS__ }) / sizeof(char *)

/**
 * struct akm_analog - the input stage with the present settings
 * @full_scale_uv: input that gives the largest code at the lowest gain
 * @offset_step_nv: one step of the offset DAC
 * @offset_inverted: a larger DAC code lowers the output
 * @gain_bypassed: the gain code has no effect
 * @offset_from_table: each input's table feeds the offset DAC, in half steps
 */
struct akm_analog {
	u32 full_scale_uv;
	u32 offset_step_nv;
	bool offset_inverted;
	bool gain_bypassed;
	bool offset_from_table;
};

/**
 * struct akm_trim - the offset DAC and the amplifier of each input
 * @offset_reg: input 0's offset register; the other inputs follow
 * @offset_range: lowest calibbias, step and highest calibbias
 * @gain_reg: input 0's gain register; the other inputs follow
 * @gain_pole: ten times K in the gain law K / (K - code)
 * @gain_codes: number of gain codes
 * @gain_usable: optional; false for a code that must not be used
 * @live: both may change during a stream
 * @get_analog: describe the input stage, into a zeroed struct
 */
struct akm_trim {
	u8 offset_reg;
	int offset_range[3];
	u8 gain_reg;
	unsigned int gain_pole;
	unsigned int gain_codes;
	bool (*gain_usable)(unsigned int code);
	bool live;
	void (*get_analog)(struct akm_afe *afe, struct akm_analog *analog);
};

#define AKM_TRIM_INFO	(BIT(IIO_CHAN_INFO_HARDWAREGAIN) | BIT(IIO_CHAN_INFO_CALIBBIAS))

/*
 * The ext_info entry for @_info of read_raw() and write_raw(). It stands in for
 * the bit in info_mask_separate, so that linescan_parse_decimal() reads the text.
 */
#define AKM_NUMBER(_name, _info)					\
	{								\
		.name = _name,						\
		.read = akm_info_read,					\
		.write = akm_info_write,				\
		.private = (_info),					\
	}

#define AKM_GAIN	AKM_NUMBER("hardwaregain", IIO_CHAN_INFO_HARDWAREGAIN)
#define AKM_BIAS	AKM_NUMBER("calibbias", IIO_CHAN_INFO_CALIBBIAS)

/* An input with a struct akm_trim. @_ext_info has AKM_GAIN and AKM_BIAS. */
#define AKM_INPUT(_input, _bits, _ext_info)				\
	{								\
		LINESCAN_VOLTAGE_SCAN(_input, _bits),			\
		.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) |		\
			BIT(IIO_CHAN_INFO_SCALE) |			\
			BIT(IIO_CHAN_INFO_OFFSET),			\
		.info_mask_separate_available = AKM_TRIM_INFO,		\
		.ext_info = (_ext_info),				\
	}

/**
 * struct akm_table_format - a chip's tables, which have a value for each pixel
 * @tables: how many there are
 * @max: the greatest value
 * @initial: the value that corrects nothing
 * @nearest: optional; the usable value nearest to one that is written
 */
struct akm_table_format {
	unsigned int tables;
	u16 max;
	u16 initial;
	unsigned int (*nearest)(unsigned int value);
};

/**
 * struct akm_table - one of them
 * @entries: its values
 * @loaded: how many of the first ones the chip's own memory holds too
 */
struct akm_table {
	u16 *entries;
	unsigned int loaded;
};

/* The ext_info entries of table @_first on input 0, and of the next ones on the next inputs. */
#define AKM_TABLE(_name, _first)					\
	{								\
		.name = _name,						\
		.read = akm_table_read,					\
		.write = akm_table_write,				\
		.private = (_first),					\
	}

#define AKM_TABLE_AVAILABLE(_name)					\
	{								\
		.name = _name "_available",				\
		.read = akm_table_read_available,			\
	}

/**
 * struct akm_chip - one type of front end
 * @name: name of the IIO device
 * @info: its callbacks
 * @channels: its channels, an input first
 * @num_channels: entries in @channels
 * @settings: ends with NULL. Their properties apply in this order.
 * @backend: what the line scan backend needs
 * @trim: optional; offset and gain
 * @table_format: optional; its tables
 * @state_size: size of the driver's state, which begins with struct akm_afe
 * @supplies: in the order in which they come up
 * @power_on_us: time from power and reset to the first access
 * @power_off_us: time without power that resets a chip with no reset line
 * @power: optional; the power-down bit
 * @power_on_code: value of @power while the chip runs
 * @spi_mode: mode of the serial port
 * @spi_min_hz: its slowest clock
 * @spi_max_hz: its fastest clock
 * @echo_reg: a register that reads back; 0 if none does
 * @echo_advice: what to look at if it does not
 * @prepare: optional; makes the chip accept writes, whatever state it is in
 */
struct akm_chip {
	const char *name;
	const struct iio_info *info;
	const struct iio_chan_spec *channels;
	unsigned int num_channels;
	const struct akm_setting *const *settings;
	struct linescan_chip backend;
	const struct akm_trim *trim;
	const struct akm_table_format *table_format;
	size_t state_size;
	const char *supplies[AKM_MAX_SUPPLIES];
	unsigned int power_on_us;
	unsigned int power_off_us;
	struct akm_field power;
	u8 power_on_code;
	u32 spi_mode;
	u32 spi_min_hz;
	u32 spi_max_hz;
	u8 echo_reg;
	const char *echo_advice;
	int (*prepare)(struct akm_afe *afe);
};

/**
 * struct akm_group - the chips of one device, which share power and reset
 * @dev: the device
 * @chip: their type
 * @members: their struct akm_afe
 * @supplies: as in @chip
 * @num_supplies: entries in @supplies
 * @reset: optional reset line
 * @power_lock: keeps two members from turning the supplies on together
 * @powered: the supplies are on
 * @off_since: when they went off
 */
struct akm_group {
	struct device *dev;
	const struct akm_chip *chip;
	struct list_head members;
	struct regulator *supplies[AKM_MAX_SUPPLIES];
	unsigned int num_supplies;
	struct gpio_desc *reset;
	struct mutex power_lock;	/* guards powered and off_since outside system sleep */
	bool powered;
	ktime_t off_since;
};

/**
 * struct akm_afe - one chip; the start of its iio_priv()
 * @group: its group
 * @dev: the group's device
 * @chip: its type
 * @member: entry in the group's list
 * @node: its firmware node
 * @indio_dev: its IIO device
 * @ls: its backend, whose lock covers all that follows
 * @regmap: its registers. The cache holds what the chip should hold.
 * @config: the regmap's configuration; the defaults name the registers in use
 * @stale: a write failed, so the chip may differ from the cache
 * @staged_mask: bits of each register that the next commit changes
 * @staged: their new values
 * @gains: gain of each code, as pairs of dB and millionths
 * @gain_range: lowest gain, finest step and highest gain, in the same form
 * @tables: as in the chip's table format
 * @table_size: entries in each
 * @table_index: where their attributes begin
 */
struct akm_afe {
	struct akm_group *group;
	struct device *dev;
	const struct akm_chip *chip;
	struct list_head member;
	struct fwnode_handle *node;
	struct iio_dev *indio_dev;
	struct linescan *ls;
	struct regmap *regmap;
	const struct regmap_config *config;
	bool stale;
	u8 staged_mask[AKM_REGISTERS];
	u8 staged[AKM_REGISTERS];
	int (*gains)[2];
	int gain_range[3][2];
	struct akm_table tables[AKM_MAX_TABLES];
	unsigned int table_size;
	unsigned int table_index;
};

/* A time that a chip needs. fsleep() may count jiffies, and ends early if ticks come late. */
static inline void akm_wait_us(unsigned long us)
{
	usleep_range(us, us + us / 4 + 1);
}

/* akm-probe.c: make a group, add each chip and give it a regmap, then register. */
struct akm_group *devm_akm_group_alloc(struct device *dev, const struct akm_chip *chip);
struct akm_afe *devm_akm_group_add(struct akm_group *group, struct fwnode_handle *node);
struct akm_afe *devm_akm_alloc(struct device *dev, const struct akm_chip *chip);
int devm_akm_spi_init(struct akm_afe *afe, struct spi_device *spi,
		      const struct regmap_config *config);
int devm_akm_group_register(struct akm_group *group);

/* akm-echo.c */
int akm_check_echo(struct akm_afe *afe);
extern const struct iio_chan_spec_ext_info akm_echo_ext_info[];

/* akm-parallel.c */
int devm_akm_parallel_init(struct akm_afe *afe, const struct regmap_config *config, bool shared);

/* akm-power.c */
int devm_akm_power_get(struct akm_group *group);
int devm_akm_power_on(struct akm_group *group);
int akm_ensure_power(struct iio_dev *indio_dev);
int devm_akm_runtime_pm_enable(struct akm_group *group);
extern const struct dev_pm_ops akm_pm_ops;

/* akm-registers.c, with the lock held */
unsigned int akm_get(struct akm_afe *afe, struct akm_field field);
void akm_stage(struct akm_afe *afe, struct akm_field field, unsigned int code);
int akm_commit(struct akm_afe *afe);
void akm_discard(struct akm_afe *afe);
int akm_set(struct akm_afe *afe, struct akm_field field, unsigned int code);
int akm_wake(struct akm_afe *afe);
void akm_release(struct akm_afe *afe);

/* akm-registers.c, between akm_wake() and akm_release() or where nothing else runs */
void akm_remember(struct akm_afe *afe, struct akm_field field, unsigned int code);
void akm_remember_staged(struct akm_afe *afe);
void akm_rewrite(struct akm_afe *afe, unsigned int reg);
void akm_force(struct akm_afe *afe, struct akm_field field, unsigned int code);
int akm_restore(struct akm_afe *afe);
int akm_read_uncached(struct akm_afe *afe, unsigned int reg, unsigned int *value);
int akm_write_uncached(struct akm_afe *afe, unsigned int reg, unsigned int value);

/* akm-settings.c */
int devm_akm_settings_init(struct akm_afe *afe);
unsigned int akm_number(struct akm_afe *afe, const struct akm_setting *setting);
int akm_read_cell(struct akm_afe *afe, const char *property, u32 min, u32 max, u32 *value);

/* akm-table.c */
int devm_akm_tables_alloc(struct akm_afe *afe, unsigned int size);
int akm_table_mean(struct akm_afe *afe, unsigned int table, u32 step_nv, s64 *mean_nv);
ssize_t akm_table_read(struct iio_dev *indio_dev, uintptr_t private,
		       const struct iio_chan_spec *chan, char *buf);
ssize_t akm_table_write(struct iio_dev *indio_dev, uintptr_t private,
			const struct iio_chan_spec *chan, const char *buf, size_t len);
ssize_t akm_table_read_available(struct iio_dev *indio_dev, uintptr_t private,
				 const struct iio_chan_spec *chan, char *buf);
extern const struct iio_chan_spec_ext_info akm_table_ext_info[];

/* akm-inputs.c */
int akm_read_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		 int *val, int *val2, long mask);
int akm_write_raw(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		  int val, int val2, long mask);
int akm_report_offset(s64 zero_nv, u64 scale_pv, int *val, int *val2);
ssize_t akm_info_read(struct iio_dev *indio_dev, uintptr_t info,
		      const struct iio_chan_spec *chan, char *buf);
ssize_t akm_info_write(struct iio_dev *indio_dev, uintptr_t info,
		       const struct iio_chan_spec *chan, const char *buf, size_t len);
int akm_read_avail(struct iio_dev *indio_dev, const struct iio_chan_spec *chan,
		   const int **vals, int *type, int *length, long mask);
extern const struct iio_chan_spec_ext_info akm_input_ext_info[];
extern const struct iio_chan_spec_ext_info akm_trim_ext_info[];
int devm_akm_gains_init(struct akm_afe *afe);
extern const struct iio_info akm_info;

#endif
